//! The slots `noise` and `terrain`: functions over space.

use std::fmt;

use glam::{DVec3, Vec3, Vec4};
use noise::{Fbm, MultiFractal, NoiseFn, Perlin, RidgedMulti};

use super::definition::{Bench, Sides};
use crate::bench::check::{self, Check, Mismatch};
use crate::bench::{Job, submit};
use crate::gpu::{Buffer, Inputs, Kernel, Recorder};
use crate::grammar::Random;
use crate::planet::{
    NOISE, PlanetSettings, SCHEMES, TERRAIN, Terrain, Variants, permutations, place_of,
};
use crate::{Gpu, NoiseField, Result};

pub const NOISE_BENCH: Bench = Bench {
    slot: &NOISE,
    promise: "in range, continuous and repeatable; `perlin` also equal to the noise crate, within 1e-4",
    check: |gpu, choice, progress| {
        let kernel = Kernel::hosting(gpu, "planet/noise_samples", &[(&NOISE, choice)])?;
        check::run(
            &NoiseCheck {
                gpu,
                kernel,
                is_perlin: choice == "perlin",
            },
            progress,
        )
    },
    unit: "samples",
    inputs: &[("fbm-130k", "8"), ("fbm-2m", "128")],
    job: |gpu, layers, variants| {
        let size = [128, 128, layers.parse().unwrap_or(1)];
        let fields = variants
            .iter()
            .map(|(gpu, variant)| NoiseField::new(gpu, variant, 0, size, 0.02));
        let (gpu, fields) = (gpu.clone(), fields.collect::<Result<Vec<_>>>()?);
        Ok(Job::new(
            size.iter().product::<u32>().into(),
            None,
            Box::new(move |side, _, timer| {
                submit(&gpu, timer, |recorder| fields[side].record(recorder))
            }),
        ))
    },
};

pub const TERRAIN_BENCH: Bench = Bench {
    slot: &TERRAIN,
    promise: "finite, continuous and repeatable",
    check: |gpu, choice, progress| check::run(&TerrainCheck(gpu, choice), progress),
    unit: "samples",
    inputs: &[("earth-100k", "earth"), ("moon-100k", "moon")],
    job: terrain_job,
};

fn variants(terrain: &str) -> Variants<'_> {
    Variants {
        terrain,
        ..Variants::default()
    }
}

fn directions(seed: u64, count: usize) -> Vec<DVec3> {
    let mut random = Random::new(seed, 0);
    (0..count)
        .map(|_| DVec3::from([(); 3].map(|()| random.normal())).normalize())
        .collect()
}

fn terrain_job(gpu: &Gpu, scheme: &str, choices: &Sides<'_>) -> Result<Job> {
    const SAMPLES: usize = 100_000;
    let shape = PlanetSettings {
        scheme: scheme.to_owned(),
        ..PlanetSettings::default()
    }
    .shape()?;
    let terrains = choices
        .iter()
        .map(|(gpu, choice)| Terrain::new(gpu, &shape, variants(choice)))
        .collect::<Result<Vec<_>>>()?;
    let places: Vec<_> = directions(0, SAMPLES).into_iter().map(place_of).collect();
    let (places, elevations) = (
        Buffer::from_slice(gpu, "places", &places)?,
        Buffer::new(gpu, "elevations", SAMPLES)?,
    );
    let gpu = gpu.clone();
    Ok(Job::new(
        SAMPLES as u64,
        None,
        Box::new(move |side, _, timer| {
            submit(&gpu, timer, |recorder| {
                terrains[side].record(recorder, &places, &elevations)
            })
        }),
    ))
}

fn mismatch(
    element: String,
    expected: impl fmt::Display,
    found: impl fmt::Display,
) -> Option<Mismatch> {
    Some(Mismatch {
        element,
        expected: expected.to_string(),
        found: found.to_string(),
    })
}

struct NoiseCheck<'a> {
    gpu: &'a Gpu,
    kernel: Kernel,
    is_perlin: bool,
}

#[derive(Clone, Copy)]
struct Points {
    seed: u32,
    count: usize,
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}, {} random points", self.seed, self.count)
    }
}

impl NoiseCheck<'_> {
    fn sample(&self, seed: u32, points: &[Vec3]) -> Result<Vec<Vec4>> {
        let points: Vec<Vec4> = points.iter().map(|point| point.extend(0.0)).collect();
        let values = Buffer::from_slice(self.gpu, "values", &vec![Vec4::NAN; points.len()])?;
        let (points, tables) = (
            Buffer::from_slice(self.gpu, "points", &points)?,
            Buffer::from_slice(self.gpu, "permutations", &permutations(seed))?,
        );
        let inputs = Inputs::new()
            .buffer("points", &points)
            .buffer("values", &values)
            .buffer("ln_permutations", &tables);
        let mut recorder = Recorder::new(self.gpu, "check");
        recorder.run(&self.kernel, &inputs.size("samples", points.len()))?;
        recorder.submit()?;
        values.read(self.gpu)
    }
}

impl Check for NoiseCheck<'_> {
    type Case = Points;

    fn cases(&self) -> Vec<Points> {
        [(0, 1), (1, 63), (2, 65), (7, 3000), (3_999_999_999, 20_000)]
            .map(|(seed, count)| Points { seed, count })
            .into()
    }

    fn judge(&self, &Points { seed, count }: &Points) -> Result<Option<Mismatch>> {
        const NUDGE: f32 = 1.0 / 4096.0;
        let mut random = Random::new(seed.into(), 0);
        // Past the 256 cells where tables wrap, and with every other point on a face of its cell.
        let point = |index: usize| {
            let mut point = Vec3::from([(); 3].map(|()| (random.unit() * 600.0 - 300.0) as f32));
            point[index % 3] = if index.is_multiple_of(2) {
                point[index % 3].round()
            } else {
                point[index % 3]
            };
            point
        };
        let points: Vec<Vec3> = (0..count).map(point).collect();
        let (values, again) = (self.sample(seed, &points)?, self.sample(seed, &points)?);
        let beside = self.sample(
            seed,
            &points.iter().map(|point| point - NUDGE).collect::<Vec<_>>(),
        )?;
        let plain = [Perlin::new(seed), Perlin::new(seed + 1)];
        let fbm = Fbm::<Perlin>::new(seed).set_octaves(8).set_lacunarity(2.0);
        let ridged = RidgedMulti::<Perlin>::new(seed).set_lacunarity(2.0);
        for (index, (point, value)) in points.iter().zip(&values).enumerate() {
            let at = point.as_dvec3().to_array();
            let twins = [
                ("noise", plain[0].get(at)),
                ("stream 1", plain[1].get(at)),
                ("fbm", fbm.get(at)),
                ("ridged", ridged.get(at)),
            ];
            let is_near = |(column, (_, twin)): &(usize, (&str, f64))| {
                (f64::from(value[*column]) - twin).abs() <= 1e-4
            };
            if !(-1.0..=1.0).contains(&value.x) {
                return Ok(mismatch(
                    format!("the noise at {point}"),
                    "a value from -1 to 1",
                    value.x,
                ));
            } else if *value != again[index] {
                return Ok(mismatch(
                    format!("the noise at {point}, sampled again"),
                    value,
                    again[index],
                ));
            } else if (value.x - beside[index].x).abs() > 40.0 * NUDGE {
                return Ok(mismatch(
                    format!("the noise just beside {point}"),
                    format!("close to {}", value.x),
                    beside[index].x,
                ));
            } else if let Some((column, (name, twin))) = twins
                .into_iter()
                .enumerate()
                .find(|twin| self.is_perlin && !is_near(twin))
            {
                return Ok(mismatch(format!("{name} at {point}"), twin, value[column]));
            }
        }
        let other_seed = self.sample(seed + 40, &points)?;
        let spread = |of: &dyn Fn(usize) -> f32| {
            (0..count).map(|index| of(index).abs()).sum::<f32>() / count as f32
        };
        let spreads = [
            ("streams 0 and 1", spread(&|at| values[at].x - values[at].y)),
            ("two seeds", spread(&|at| values[at].x - other_seed[at].x)),
        ];
        let alike = spreads
            .into_iter()
            .find(|&(_, spread)| count >= 1000 && spread < 0.05);
        Ok(alike.and_then(|(what, spread)| {
            mismatch(
                format!("the mean difference between {what}"),
                "at least 0.05",
                spread,
            )
        }))
    }

    fn simpler(&self, case: &Points) -> Vec<Points> {
        [case.count / 2, case.count * 7 / 8]
            .into_iter()
            .filter(|&count| count > 0)
            .map(|count| Points { count, ..*case })
            .collect()
    }
}

struct TerrainCheck<'a>(&'a Gpu, &'a str);

struct World {
    settings: PlanetSettings,
    paths: usize,
}

impl fmt::Display for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let PlanetSettings {
            seed,
            radius,
            scheme,
            ..
        } = &self.settings;
        write!(
            f,
            "--set planet.seed={seed} --set planet.radius={radius} --set planet.scheme={scheme}, along {} paths",
            self.paths
        )
    }
}

impl Check for TerrainCheck<'_> {
    type Case = World;

    fn cases(&self) -> Vec<World> {
        let world = |(seed, radius): (usize, f64)| World {
            settings: PlanetSettings {
                seed: seed as u64,
                radius,
                scheme: SCHEMES[seed % 3].name.to_owned(),
                ..PlanetSettings::default()
            },
            paths: 1500,
        };
        [100.0, 20_000.0, 1_737_000.0, 6_371_000.0]
            .into_iter()
            .enumerate()
            .map(world)
            .collect()
    }

    /// Each path is halved again and again, keeping the half with the larger change. That closes in
    /// on a cliff if the path crosses one, and otherwise on nothing.
    fn judge(&self, world: &World) -> Result<Option<Mismatch>> {
        const HALVINGS: u32 = 24;
        const LARGEST_STEP: f32 = 0.002;
        let terrain = Terrain::new(self.0, &world.settings.shape()?, variants(self.1))?;
        let sample = |directions: &[DVec3]| {
            terrain.raw_elevations(&directions.iter().copied().map(place_of).collect::<Vec<_>>())
        };
        let axes = [
            DVec3::Y,
            DVec3::NEG_Y,
            DVec3::X,
            DVec3::NEG_X,
            DVec3::Z,
            DVec3::NEG_Z,
        ];
        let starts: Vec<DVec3> = axes
            .into_iter()
            .chain(directions(1, world.paths))
            .take(world.paths)
            .collect();
        let ends = starts
            .iter()
            .zip(directions(2, world.paths))
            .map(|(start, way)| (start + way * 0.1).normalize());
        let mut ends = [starts.clone(), ends.collect()];
        let mut heights = [sample(&ends[0])?, sample(&ends[1])?];
        let again = sample(&starts)?;
        for _ in 0..HALVINGS {
            let middles: Vec<DVec3> = ends[0]
                .iter()
                .zip(&ends[1])
                .map(|(a, b)| (a + b).normalize())
                .collect();
            for (path, middle) in sample(&middles)?.into_iter().enumerate() {
                let values = [heights[0][path], heights[1][path], middle];
                if let Some(bad) = values.iter().position(|value| !value.is_finite()) {
                    let at = [ends[0][path], ends[1][path], middles[path]][bad];
                    return Ok(mismatch(
                        format!("the elevation towards {at:.6}"),
                        "a finite number",
                        values[bad],
                    ));
                }
                let side = usize::from((middle - values[0]).abs() > (middle - values[1]).abs());
                (ends[side][path], heights[side][path]) = (middles[path], middle);
            }
        }
        let first = sample(&starts)?;
        Ok((0..world.paths).find_map(|path| {
            let [a, b] = [heights[0][path], heights[1][path]].map(|height| height.clamp(-1.0, 1.0));
            if first[path] != again[path] {
                return mismatch(
                    format!("the elevation towards {:.6}, sampled again", starts[path]),
                    again[path],
                    first[path],
                );
            }
            let element = format!("the elevation a few millimetres from {:.9}", ends[0][path]);
            mismatch(element, format!("close to {a}"), b).filter(|_| (a - b).abs() > LARGEST_STEP)
        }))
    }

    fn simpler(&self, world: &World) -> Vec<World> {
        Vec::from_iter((world.paths > 1).then(|| World {
            settings: world.settings.clone(),
            paths: world.paths / 2,
        }))
    }
}
