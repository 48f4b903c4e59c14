//! Settings that are one of a few words.

/// An enum whose variants have names.
pub trait Word {
    fn names(&self) -> &'static [&'static str];

    fn name(&self) -> &'static str;

    /// Returns `None` if there is no such variant.
    fn become_named(&mut self, name: &str) -> Option<()>;
}

/// Defines such enums.
macro_rules! words {
    ($($(#[$meta:meta])* $vis:vis enum $name:ident { $($variant:ident = $word:literal),* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        $vis enum $name { $($variant),* }

        impl $crate::settings::Word for $name {
            fn names(&self) -> &'static [&'static str] {
                &[$($word),*]
            }

            fn name(&self) -> &'static str {
                self.names()[*self as usize]
            }

            fn become_named(&mut self, name: &str) -> Option<()> {
                *self = match name {
                    $($word => Self::$variant,)*
                    _ => return None,
                };
                Some(())
            }
        }
    )*};
}
pub(crate) use words;
