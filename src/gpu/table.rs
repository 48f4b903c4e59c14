//! A named buffer's contents, decoded by its WGSL type.

use std::sync::Arc;

use naga::Scalar;

use super::wgsl::{Column, RecordLayout};
use super::{Gpu, NamedBuffer, Pending, Recorder};
use crate::Result;

pub struct Table {
    pub layout: Arc<RecordLayout>,
    parts: Vec<Vec<u8>>,
}

/// One element, of one of the buffers that had the name.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub part: usize,
    pub index: usize,
    bytes: &'a [u8],
}

/// What a column holds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ColumnSummary {
    /// The least and the greatest that are not NaN.
    pub range: Option<[f64; 2]>,
    pub nans: u64,
}

impl NamedBuffer {
    /// What it holds once all that is submitted has run.
    pub fn read_later(&self, gpu: &Gpu) -> Result<Pending<Table>> {
        let mut recorder = Recorder::new(gpu, "read table");
        let parts = self
            .parts
            .iter()
            .map(|part| recorder.read_raw_later(part, part.size() as usize));
        let (parts, layout) = (parts.collect::<Result<Vec<_>>>()?, self.layout.clone());
        recorder.submit()?;
        Ok(Pending::of_all(gpu, parts).map(move |parts| {
            Ok(Table {
                layout: layout.clone(),
                parts,
            })
        }))
    }
}

impl Table {
    pub fn has_parts(&self) -> bool {
        self.parts.len() > 1
    }

    pub fn len(&self) -> usize {
        self.parts
            .iter()
            .map(|bytes| self.layout.rows_in(bytes.len()))
            .sum()
    }

    pub fn rows_from(&self, mut first: usize) -> impl Iterator<Item = Row<'_>> {
        self.parts
            .iter()
            .enumerate()
            .flat_map(move |(part, bytes)| {
                let rows = self.layout.rows_in(bytes.len());
                let skipped = first.min(rows);
                first -= skipped;
                (skipped..rows).map(move |index| Row { part, index, bytes })
            })
    }

    /// One for each column.
    pub fn summaries(&self) -> Vec<ColumnSummary> {
        let mut summaries = vec![ColumnSummary::default(); self.layout.columns.len()];
        for row in self.rows_from(0) {
            for (summary, column) in summaries.iter_mut().zip(&self.layout.columns) {
                let value = row.value(column);
                if value.is_nan() {
                    summary.nans += 1;
                } else {
                    let [least, most] = summary.range.unwrap_or([value; 2]);
                    summary.range = Some([least.min(value), most.max(value)]);
                }
            }
        }
        summaries
    }
}

impl<'a> Row<'a> {
    /// Little-endian.
    pub fn bytes(self, column: &Column) -> &'a [u8] {
        &self.bytes[column.offset + self.index * column.stride..][..column.scalar.width.into()]
    }

    pub fn value(self, column: &Column) -> f64 {
        let bytes = self.bytes(column);
        match column.scalar {
            Scalar::F16 => half::f16::from_bits(bytemuck::pod_read_unaligned(bytes)).into(),
            Scalar::F32 => bytemuck::pod_read_unaligned::<f32>(bytes).into(),
            Scalar::I32 => bytemuck::pod_read_unaligned::<i32>(bytes).into(),
            _ => bytemuck::pod_read_unaligned::<u32>(bytes).into(),
        }
    }
}

impl Column {
    /// A value of this column, in the fewest digits that give it back.
    pub fn show(&self, value: f64) -> String {
        match self.scalar.kind {
            naga::ScalarKind::Float => ryu::Buffer::new().format(value as f32).to_owned(),
            _ => value.to_string(),
        }
    }
}
