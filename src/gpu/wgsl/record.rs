//! A storage buffer as a table: a row for each element, and a column for each scalar in it.

use naga::common::wgsl::TypeContext;
use naga::{ArraySize, Handle, Scalar, Type, TypeInner};

use super::Module;

/// An array inside an element gives columns for at most this many of its own elements.
const MOST_NESTED: u32 = 4096;

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// Such as `position.x` or `draws[2].first_index`.
    pub name: String,
    pub scalar: Scalar,
    /// In bytes: where the first row's is, and how far apart rows are. What precedes an array is the same in every row.
    pub offset: usize,
    pub stride: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RecordLayout {
    /// As WGSL writes it.
    pub type_name: String,
    pub columns: Vec<Column>,
    /// Where the rows start, their size, and how many there are if the type says.
    start: usize,
    stride: usize,
    rows: Option<usize>,
}

impl RecordLayout {
    pub fn rows_in(&self, bytes: usize) -> usize {
        (bytes.saturating_sub(self.start) / self.stride).min(self.rows.unwrap_or(usize::MAX))
    }
}

impl Module {
    pub fn record_layout(&self, variable: &str) -> Option<RecordLayout> {
        let (naga, ty) = (self.naga(), self.variable(variable)?.1.ty);
        let is_open = |ty: Handle<Type>| {
            matches!(
                naga.types[ty].inner,
                TypeInner::Array {
                    size: ArraySize::Dynamic,
                    ..
                }
            )
        };
        let (head, name, start, rest) = match &naga.types[ty].inner {
            TypeInner::Struct { members, .. } => match members.split_last() {
                Some((last, head)) if is_open(last.ty) => {
                    (head, last.name.as_deref()?, last.offset, last.ty)
                }
                _ => (&[][..], "", 0, ty),
            },
            _ => (&[][..], "", 0, ty),
        };
        let (element, stride, rows) = match naga.types[rest].inner {
            TypeInner::Array {
                base,
                size: ArraySize::Constant(count),
                stride,
            } => (base, stride, Some(count.get() as usize)),
            TypeInner::Array { base, stride, .. } => (base, stride, None),
            ref whole => (rest, whole.size(naga.to_ctx()), Some(1)),
        };
        let mut columns = Vec::new();
        for member in head {
            flatten(
                naga,
                member.ty,
                member.name.as_deref()?,
                [member.offset, 0],
                &mut columns,
            );
        }
        flatten(naga, element, name, [start, stride], &mut columns);
        (columns.iter_mut().filter(|column| column.name.is_empty()))
            .for_each(|column| variable.clone_into(&mut column.name));
        Some(RecordLayout {
            type_name: naga.to_ctx().type_to_string(ty),
            columns,
            start: start as usize,
            stride: stride as usize,
            rows,
        })
    }
}

fn flatten(
    naga: &naga::Module,
    ty: Handle<Type>,
    path: &str,
    [offset, stride]: [u32; 2],
    columns: &mut Vec<Column>,
) {
    let member = |path: &str, name: &str| {
        if path.is_empty() {
            name.to_owned()
        } else {
            format!("{path}.{name}")
        }
    };
    let column = |name: String, scalar: Scalar, index: u32| Column {
        name,
        scalar,
        offset: (offset + index * u32::from(scalar.width)) as usize,
        stride: stride as usize,
    };
    let components = |size: naga::VectorSize| (0..).zip(["x", "y", "z", "w"]).take(size as usize);
    match naga.types[ty].inner {
        TypeInner::Scalar(scalar) | TypeInner::Atomic(scalar) => {
            columns.push(column(path.to_owned(), scalar, 0))
        }
        TypeInner::Vector { size, scalar } => {
            columns.extend(
                components(size).map(|(index, name)| column(member(path, name), scalar, index)),
            );
        }
        TypeInner::Matrix {
            columns: count,
            rows,
            scalar,
        } => {
            for vector in 0..count as u32 {
                let (path, first) = (
                    format!("{path}[{vector}]"),
                    vector * (rows as u32).next_power_of_two(),
                );
                columns.extend(
                    components(rows)
                        .map(|(index, name)| column(member(&path, name), scalar, first + index)),
                );
            }
        }
        TypeInner::Array {
            base,
            size: ArraySize::Constant(count),
            stride: apart,
        } => {
            for index in 0..count.get().min(MOST_NESTED) {
                flatten(
                    naga,
                    base,
                    &format!("{path}[{index}]"),
                    [offset + index * apart, stride],
                    columns,
                );
            }
        }
        TypeInner::Struct { ref members, .. } => {
            for own in members {
                let name = member(path, own.name.as_deref().unwrap_or_default());
                flatten(naga, own.ty, &name, [offset + own.offset, stride], columns);
            }
        }
        _ => {}
    }
}
