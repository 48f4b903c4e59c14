//! Benchmark results as one HTML page, with its charts as SVG and no script or link.

use std::fmt::{self, Display, Write};
use std::path::Path;

use super::report::{Measurement, Report};
use super::stages;
use super::statistics::{CONFIDENCE, Ratio};
use crate::Result;
use crate::output::write_whole;
use crate::source::Grouped;

/// A chart's width in its own units, of which this many on the left are for its scale.
const WIDTH: f64 = 720.0;
const MARGIN: f64 = 54.0;
const PLOT_HEIGHT: f64 = 70.0;

/// Displays a user's text so that it stays text.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' | '>' | '&' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ => f.write_char(character),
        })
    }
}

struct Page<'a>(&'a Report);

impl Report {
    pub fn save_page(&self, path: &Path) -> Result<()> {
        write_whole(path, |file| Ok(write!(file, "{}", Page(self))?))
    }
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report {
            conditions,
            results,
            linden_version,
            ..
        } = self.0;
        let (adapter, driver, [width, height]) = (
            Escaped(&conditions.adapter),
            Escaped(&conditions.driver),
            conditions.scene_size,
        );
        writeln!(
            f,
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
        )?;
        writeln!(
            f,
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        )?;
        writeln!(
            f,
            "<title>Linden on {adapter}</title>\n<style>\n{}</style></head><body>",
            include_str!("page.css")
        )?;
        writeln!(f, "<h1>Linden on {adapter}</h1>")?;
        writeln!(
            f,
            "<p>{driver}, through {}. Linden {}, {} build.</p>",
            Escaped(&conditions.backend),
            Escaped(linden_version),
            Escaped(&conditions.build)
        )?;
        writeln!(
            f,
            "<p>Passes are timed by {}.</p>",
            Escaped(&conditions.timing)
        )?;

        let sides = results.iter().flat_map(|result| {
            [result]
                .into_iter()
                .chain(result.against.as_ref().map(|other| &other.result))
        });
        let (scenes, kernels): (Vec<_>, Vec<_>) =
            sides.partition(|result| !result.frame_ms.is_empty());
        comparisons(f, results)?;
        if !scenes.is_empty() {
            writeln!(
                f,
                "<h2>Scenes</h2>\n<p>At {width}×{height}, {} quality. The line is each frame's time, and the bar a mean frame's passes.</p>",
                Escaped(&conditions.scene_quality)
            )?;
            write!(f, "<p class=\"legend\">")?;
            for (name, [r, g, b]) in stages::legend(scenes.iter().copied()) {
                write!(
                    f,
                    "<span><i style=\"background:rgb({r},{g},{b})\"></i>{name}</span> "
                )?;
            }
            writeln!(f, "</p>")?;
            let total =
                |result: &&Measurement| stages::of(result).iter().map(|segment| segment.ms).sum();
            let longest = scenes.iter().map(total).fold(1e-9, f64::max);
            scenes
                .iter()
                .try_for_each(|result| scene(f, result, longest))?;
        }
        if !kernels.is_empty() {
            workloads(f, &kernels)?;
        }
        writeln!(f, "</body></html>")
    }
}

/// The bars of all scenes share a scale, on which the width is `longest` milliseconds.
fn scene(f: &mut fmt::Formatter<'_>, result: &Measurement, longest: f64) -> fmt::Result {
    let [mean, low] = result.frame_rates().unwrap_or_default();
    let name = result.name.strip_prefix("scene/").unwrap_or(&result.name);
    writeln!(
        f,
        "<article><div><h3>{}</h3><strong>{mean:.1}</strong> frames a second",
        Escaped(name)
    )?;
    writeln!(
        f,
        "<p>1% low {low:.1}<br>median {:.2} ms</p><small>{}</small></div>",
        result.wall_ms.median,
        Escaped(&result.setup())
    )?;
    writeln!(
        f,
        "<svg viewBox=\"0 -8 {WIDTH} {}\" role=\"img\" aria-label=\"frame times and passes\">",
        PLOT_HEIGHT + 44.0
    )?;
    let top = result.frame_ms.iter().copied().fold(1e-9, f64::max);
    for share in [0.0, 0.5, 1.0] {
        let y = PLOT_HEIGHT * (1.0 - share);
        writeln!(
            f,
            "<line x1=\"{MARGIN}\" x2=\"{WIDTH}\" y1=\"{y}\" y2=\"{y}\"/>"
        )?;
        scale_label(f, y, top * share)?;
    }
    write!(f, "<polyline class=\"mark\" points=\"")?;
    // A frame is a level step, so that even one alone shows.
    let step = (WIDTH - MARGIN) / result.frame_ms.len() as f64;
    for (frame, ms) in result.frame_ms.iter().enumerate() {
        let (x, y) = (MARGIN + step * frame as f64, PLOT_HEIGHT * (1.0 - ms / top));
        write!(f, "{x:.1},{y:.1} {:.1},{y:.1} ", x + step)?;
    }
    writeln!(f, "\"/>")?;
    let (mut sum, y, scale) = (0.0, PLOT_HEIGHT + 14.0, (WIDTH - MARGIN) / longest);
    for segment in stages::of(result) {
        let ([r, g, b], x, width) = (segment.colour, MARGIN + sum * scale, segment.ms * scale);
        write!(
            f,
            "<rect x=\"{x:.1}\" y=\"{y}\" width=\"{width:.2}\" height=\"18\" fill=\"rgb({r},{g},{b})\">"
        )?;
        writeln!(f, "<title>{}</title></rect>", Escaped(&segment.details()))?;
        sum += segment.ms;
    }
    scale_label(f, y + 9.0, sum)?;
    writeln!(f, "</svg>\n<details><summary>Passes</summary><table>")?;
    writeln!(
        f,
        "<tr><th>pass</th><th>slot</th><th>median ms</th><th>invocations</th></tr>"
    )?;
    for pass in result.passes.iter().chain(&result.draws) {
        let (name, slot) = (
            Escaped(&pass.name),
            Escaped(pass.slot.as_deref().unwrap_or_default()),
        );
        let invocations = pass
            .invocations
            .map(|count| Grouped(count).to_string())
            .unwrap_or_default();
        writeln!(
            f,
            "<tr><td>{name}</td><td>{slot}</td><td>{:.3}</td><td>{invocations}</td></tr>",
            pass.gpu_ms
        )?;
    }
    writeln!(f, "</table></details></article>")
}

fn scale_label(f: &mut fmt::Formatter<'_>, y: f64, ms: f64) -> fmt::Result {
    let decimals = usize::from(ms > 0.0 && ms < 20.0);
    writeln!(
        f,
        "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{ms:.decimals$} ms</text>",
        MARGIN - 6.0,
        y + 4.0
    )
}

fn workloads(f: &mut fmt::Formatter<'_>, results: &[&Measurement]) -> fmt::Result {
    writeln!(
        f,
        "<h2>Kernels</h2>\n<table><tr><th>workload</th><th>with</th><th>runs</th><th>median ms</th><th>p99</th><th>throughput</th><th></th></tr>"
    )?;
    let longest = results
        .iter()
        .map(|result| result.gpu_ms.median)
        .fold(1e-9, f64::max);
    for result in results {
        let (name, setup, times) = (Escaped(&result.name), result.setup(), result.gpu_ms);
        write!(
            f,
            "<tr><td>{name}</td><td>{}</td><td>{}</td>",
            Escaped(&setup),
            result.runs
        )?;
        write!(
            f,
            "<td>{:.3}</td><td>{:.3}</td><td>{}</td>",
            times.median,
            times.p99,
            Escaped(&result.throughput())
        )?;
        let width = (240.0 * times.median / longest).max(1.0);
        writeln!(
            f,
            "<td><svg viewBox=\"0 0 240 12\"><rect width=\"{width:.1}\" height=\"12\" fill=\"var(--accent)\"/></svg></td></tr>"
        )?;
    }
    writeln!(f, "</table>")
}

/// Those of `--against` and `--sweep`, each with its interval on a logarithmic scale around 1.
fn comparisons(f: &mut fmt::Formatter<'_>, results: &[Measurement]) -> fmt::Result {
    let row = |result: &Measurement| match (&result.rank, &result.against) {
        (Some(rank), _) => Some((
            result.name.clone(),
            format!("{}. {}", rank.place, rank.label),
            rank.ratio,
        )),
        (_, Some(other)) => Some((result.name.clone(), other.result.setup(), other.ratio)),
        _ => None,
    };
    let rows: Vec<(String, String, Ratio)> = results.iter().filter_map(row).collect();
    if rows.is_empty() {
        return Ok(());
    }
    writeln!(
        f,
        "<h2>Comparisons</h2>\n<p>Time over that of the kernels in use, or in a sweep over the fastest's. Intervals have {}% confidence.</p>",
        CONFIDENCE * 100.0
    )?;
    writeln!(
        f,
        "<table><tr><th>workload</th><th>with</th><th>ratio</th><th>interval</th><th>verdict</th><th></th></tr>"
    )?;
    let reach = rows
        .iter()
        .flat_map(|(.., ratio)| [ratio.low, ratio.high])
        .map(|end| end.ln().abs())
        .fold(0.1, f64::max);
    for (name, label, ratio) in rows {
        let [low, middle, high] =
            [ratio.low, ratio.median, ratio.high].map(|value| 120.0 + 114.0 * value.ln() / reach);
        write!(
            f,
            "<tr><td>{}</td><td>{}</td><td>{:.2}</td>",
            Escaped(&name),
            Escaped(&label),
            ratio.median
        )?;
        write!(
            f,
            "<td>{:.2} to {:.2}</td><td>{}</td>",
            ratio.low,
            ratio.high,
            ratio.in_words()
        )?;
        write!(
            f,
            "<td><svg viewBox=\"0 0 240 20\"><line x1=\"120\" x2=\"120\" y2=\"20\" style=\"stroke:var(--dim)\"/>"
        )?;
        write!(
            f,
            "<line class=\"mark\" x1=\"{low:.1}\" x2=\"{high:.1}\" y1=\"10\" y2=\"10\"/>"
        )?;
        writeln!(
            f,
            "<circle cx=\"{middle:.1}\" cy=\"10\" r=\"3.5\" fill=\"var(--accent)\"/></svg></td></tr>"
        )?;
    }
    writeln!(f, "</table>")
}
