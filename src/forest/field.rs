//! A flat forest: its hills, and placing its trees.

use glam::{Vec2, Vec4};

use super::uniform::NO_TREE;
use super::{Forest, ForestSettings};
use crate::gpu::{Buffer, Gpu, Inputs, Kernel, Readback, Recorder, shared_struct};
use crate::source::suggestion;
use crate::{Error, Result};

shared_struct! {
    pub struct Hills {
        pub relief: f32,
        cell: f32,
        pub half: f32,
        level: f32,
        seed: Vec2,
        _padding: [f32; 2],
    }
}

pub mod uniform {
    crate::gpu::shared_struct! {
        pub struct Field {
            pub hills: super::Hills,
            pub area: f32,
            pub clearing: f32,
            pub seed: u32,
            pub alone: u32,
            pub units: f32,
            pub _padding: f32,
        }
    }
}

pub struct Field {
    kernel: Kernel,
    uniform: uniform::Field,
    probe: Buffer<Vec4>,
    reading: Option<Readback<Vec4>>,
    /// The height of the ground under the camera, a frame or two ago.
    pub below: f32,
}

impl Field {
    /// The metres in a place's unit.
    pub const UNIT: f32 = 1.0 / 256.0;

    /// Places the trees.
    pub fn new(gpu: &Gpu, forest: &mut Forest, settings: &ForestSettings) -> Result<Self> {
        let mut field = Self {
            kernel: Kernel::builtin(gpu, "forest/field")?,
            uniform: bytemuck::Zeroable::zeroed(),
            probe: Buffer::new(gpu, "ground probes", 1)?,
            reading: None,
            below: 0.0,
        };
        field.plant(gpu, forest, settings).map(|()| field)
    }

    /// Places them again.
    pub fn plant(
        &mut self,
        gpu: &Gpu,
        forest: &mut Forest,
        settings: &ForestSettings,
    ) -> Result<()> {
        let names = &forest.stock.names;
        let alone = match forest.stock.oldest_of(&settings.alone) {
            Some(variant) => variant,
            None if settings.alone.is_empty() => NO_TREE,
            None => return Err(unknown_species(&settings.alone, names)),
        };
        // The hills are the same for any forest that fits on the smallest grid.
        let reach = (settings.radius() * 1.1).max(7000.0);
        let hills = Hills {
            relief: settings.relief as f32,
            cell: (reach / 100.0) as f32,
            half: 100.0,
            // Every cell that touches the clearing is level.
            level: (settings.clearing + reach / 70.0 * f64::from(settings.clearing > 0.0)) as f32,
            seed: Vec2::new(
                (settings.short_seed() % 101) as f32,
                (settings.short_seed() / 101 % 103) as f32,
            ) * 7.0,
            _padding: [0.0; 2],
        };
        self.uniform = uniform::Field {
            hills,
            area: settings.area() as f32,
            clearing: settings.clearing as f32,
            seed: settings.short_seed(),
            alone,
            units: Self::UNIT.recip(),
            _padding: 0.0,
        };
        forest.make_room(
            gpu,
            if alone == NO_TREE {
                settings.count as usize
            } else {
                1
            },
            settings.selects,
        )?;
        forest.len = forest.trees.len();
        let mut recorder = Recorder::new(gpu, "plant");
        self.record_trees(&mut recorder, forest)?;
        recorder.submit().map(drop)
    }

    pub fn record_trees(&self, recorder: &mut Recorder<'_>, forest: &Forest) -> Result<()> {
        let inputs = Inputs::new()
            .uniform("field", &self.uniform)
            .buffer("kinds", &forest.stock.kind_table)
            .buffer("trees", &forest.trees);
        recorder.run(
            &self.kernel,
            &inputs.size("trees", forest.len).size("probes", 0),
        )
    }

    pub fn hills(&self) -> &Hills {
        &self.uniform.hills
    }

    fn record_probes(
        &self,
        recorder: &mut Recorder<'_>,
        probes: &Buffer<Vec4>,
    ) -> Result<Readback<Vec4>> {
        recorder.run(
            &self.kernel,
            &Inputs::new()
                .uniform("field", &self.uniform)
                .buffer("probes", probes)
                .size("trees", 0)
                .size("probes", probes.len()),
        )?;
        recorder.read_later(probes)
    }

    /// The height of the ground at an x and a z. Waits for the device.
    pub fn height_at(&self, gpu: &Gpu, at: Vec2) -> Result<f32> {
        let mut recorder = Recorder::new(gpu, "probe");
        let reading = self.record_probes(
            &mut recorder,
            &Buffer::from_slice(gpu, "ground probes", &[Vec4::new(at.x, 0.0, at.y, 0.0)])?,
        )?;
        recorder.submit()?;
        Ok(reading.wait(gpu)?[0].y)
    }

    /// Asks for the ground under a camera, which `collect` takes in later.
    pub fn follow(&mut self, recorder: &mut Recorder<'_>, eye: Vec4) -> Result<()> {
        if self.reading.is_none() {
            self.probe.write(recorder.gpu(), 0, &[eye]);
            self.reading = Some(self.record_probes(recorder, &self.probe)?);
        }
        Ok(())
    }

    pub fn collect(&mut self) -> Result<()> {
        Readback::take_arrived(&mut self.reading)
            .map(|probes| self.below = probes.map_or(self.below, |probes| probes[0].y))
    }
}

fn unknown_species(name: &str, names: &[String]) -> Error {
    let way_out =
        suggestion(name, names).unwrap_or(format!("the species are {}", names.join(", ")));
    Error::Invalid(format!(
        "`forest.alone` is `{name}`, which is no species; {way_out}"
    ))
}
