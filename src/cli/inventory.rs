//! `list` and `info`: what there is.

use std::io::Write;

use super::arguments::Options;
use super::outcome::Outcome;
use crate::GpuOptions;
use crate::gpu::wgsl::{FEATURES, Feature};
use crate::scene::Settings;
use crate::settings::Fields;
use crate::source::Grouped;
use crate::source::{EMITTERS, GRAMMARS, SCENES};

pub fn list(out: &mut dyn Write) -> Outcome {
    for (heading, assets) in [
        ("Scenes", &SCENES),
        ("Grammars", &GRAMMARS),
        ("Emitters", &EMITTERS),
    ] {
        writeln!(out, "{heading}")?;
        for name in assets.names() {
            writeln!(
                out,
                "  {name:<14}{}",
                assets.summary(name).unwrap_or_default()
            )?;
        }
    }
    Ok(())
}

pub fn keys(out: &mut dyn Write) -> Outcome {
    for field in Settings::specimen().fields() {
        let default = field.value.current().map(|value| format!(" = {value}"));
        writeln!(out, "{}{}", field.key, default.unwrap_or_default())?;
        writeln!(out, "    {} ({})", field.help, field.value.expected())?;
    }
    Ok(())
}

pub fn adapters(options: &Options, out: &mut dyn Write) -> Outcome {
    let instance = wgpu::Instance::new(GpuOptions::instance_descriptor());
    let chosen = pollster::block_on(options.gpu_options().choose(&instance, None))?.get_info();
    for adapter in pollster::block_on(crate::gpu::adapters(&instance))? {
        let (info, limits) = (adapter.get_info(), adapter.limits());
        let mark = if info == chosen { " (in use)" } else { "" };
        writeln!(out, "{}{mark}", info.name)?;
        let has_timestamps = adapter.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        let has = |feature: &Feature| {
            let answer = if adapter.features().contains(feature.device) {
                "yes"
            } else {
                "no"
            };
            format!("{}: {answer}", feature.name)
        };
        let count = |value: u32| Grouped(value.into()).to_string();
        for (name, value) in [
            (
                "kind",
                format!("{:?}, through {:?}", info.device_type, info.backend),
            ),
            ("driver", format!("{} {}", info.driver, info.driver_info)),
            (
                "timestamps",
                (if has_timestamps { "yes" } else { "no" }).to_owned(),
            ),
            ("features", FEATURES.each_ref().map(has).join(", ")),
            (
                "largest image",
                format!("{} pixels a side", count(limits.max_texture_dimension_2d)),
            ),
            (
                "largest buffer",
                format!("{} MiB", Grouped(limits.max_buffer_size >> 20)),
            ),
            (
                "largest storage binding",
                format!(
                    "{} MiB",
                    Grouped(limits.max_storage_buffer_binding_size >> 20)
                ),
            ),
            (
                "storage buffers a stage",
                count(limits.max_storage_buffers_per_shader_stage),
            ),
            (
                "invocations a workgroup",
                count(limits.max_compute_invocations_per_workgroup),
            ),
            (
                "workgroups a dimension",
                count(limits.max_compute_workgroups_per_dimension),
            ),
        ] {
            writeln!(out, "  {name:<25}{value}")?;
        }
    }
    Ok(())
}
