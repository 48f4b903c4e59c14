//! Structs that Rust and WGSL both define.

/// The layout of a struct that has a WGSL twin of the same name. A test compares the two.
#[cfg(test)]
pub trait Shared: Sized {
    const NAME: &'static str;
    /// Each field's name, offset and size. Padding, whose name starts with `_`, has no twin.
    const FIELDS: &'static [(&'static str, usize, usize)];
}

/// Defines a plain-data struct with C layout, and records that layout for the test.
macro_rules! shared_struct {
    ($(#[$meta:meta])* $vis:vis struct $name:ident {
        $($(#[$field_meta:meta])* $field_vis:vis $field:ident: $ty:ty,)*
    }) => {
        $(#[$meta])*
        #[repr(C)]
        #[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
        $vis struct $name {
            $($(#[$field_meta])* $field_vis $field: $ty,)*
        }

        #[cfg(test)]
        impl $crate::gpu::Shared for $name {
            const NAME: &'static str = stringify!($name);
            const FIELDS: &'static [(&'static str, usize, usize)] = &[
                $((stringify!($field), std::mem::offset_of!($name, $field), size_of::<$ty>()),)*
            ];
        }
    };
}

pub(crate) use shared_struct;

/// The twin of the function in `shared/direction.wgsl`.
pub fn unpack_direction(bits: u32) -> glam::Vec3 {
    let [x, z] = [bits, bits >> 16].map(|half| f32::from(half as i16) / 32767.0);
    let y = 1.0 - x.abs() - z.abs();
    let [x, z] = [x, z].map(|side| side - side.signum() * (-y).max(0.0));
    glam::Vec3::new(x, y, z).normalize()
}
