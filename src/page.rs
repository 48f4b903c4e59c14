//! The viewer in a browser: what `web/page.js` calls, as `main` calls `cli`.

// wasm-bindgen marks its support for JavaScript Promise Integration in this way, as it may yet change.
#![allow(deprecated)]

use std::path::{Path, PathBuf};

use wasm_bindgen::prelude::*;

use crate::platform::{files, host, tasks};
use crate::scene::SLOTS;
use crate::viewer::{Clock, Launch, Link};
use crate::{Error, Result, SceneDescription};

const DEFAULT_TARGET: &str = "world";
/// What a link that cannot be opened shows behind the reason. It is quick to start.
const FALLBACK_TARGET: &str = "plant";
/// A page has 4 GiB, which a quarter of the program's limit leaves room in.
const MAX_SYMBOLS: u64 = 64_000_000;

/// Runs the viewer on what follows a link's `#`. It returns only if that fails, with the cause.
#[wasm_bindgen(jspi)]
pub fn view(fragment: String) -> String {
    std::panic::set_hook(Box::new(|panic| host::note_panic(&panic.to_string())));
    let run = |launch| {
        host::progress("Compiling the kernels");
        crate::viewer::run(launch)
    };
    let outcome = match Link::parse(&fragment).and_then(launch).and_then(run) {
        // A scene that fails to open still gives a viewer, which shows why.
        Err(fault)
            if host::is_loading()
                && !matches!(fault, Error::NoAdapter(_) | Error::DeviceLost(_)) =>
        {
            let (target, fault) = (FALLBACK_TARGET.to_owned(), Some(fault));
            launch(Link {
                target,
                ..Link::default()
            })
            .and_then(|launch| run(Launch { fault, ..launch }))
        }
        outcome => outcome,
    };
    outcome.map_or_else(|error| error.to_string(), |()| String::new())
}

/// Takes a file that the user has dropped or picked.
#[wasm_bindgen(js_name = addFile)]
pub fn add_file(path: &str, bytes: Vec<u8>) {
    files::store(&files::place_for(path.as_ref()), bytes, true);
}

/// Downloads the unsaved texts of a viewer that has crashed.
#[wasm_bindgen(jspi, js_name = rescueEdits)]
pub fn rescue_edits() {
    crate::viewer::rescue_edits(host::tell);
}

fn launch(link: Link) -> Result<Launch> {
    let runs_kernels = link.kernels.is_empty() || {
        let answer = host::consent(&serde_json::json!(link.kernels).to_string());
        tasks::suspend(&answer).is_some_and(|agrees| agrees.is_truthy())
    };
    for (path, text) in &link.kernels {
        files::store(path.as_ref(), text.clone().into(), runs_kernels);
    }
    for (path, bytes) in link.files {
        files::store(path.as_ref(), bytes, false);
    }
    let target = PathBuf::from(match &*link.target {
        "" => DEFAULT_TARGET,
        named => named,
    });
    let mut description = SceneDescription::open(&target)?;
    description.max_symbols(MAX_SYMBOLS);
    for (key, value) in &link.keys {
        description.set(key, value)?;
    }
    if !runs_kernels {
        leave_out(&mut description, link.kernels.keys())?;
    }
    description.default_to_first_entry()?;
    host::progress("Growing the plants");
    let prepared = description.prepare(&mut |warning| host::tell(&warning.to_string()))?;
    Ok(Launch {
        quality: link.quality,
        show: link.show,
        clock: Clock {
            seconds: link.seconds,
            is_paused: link.is_paused,
            ..Clock::default()
        },
        ..Launch::new(target, description, prepared, host::tell)
    })
}

/// Makes a scene do without some WGSL files. The rest of a chain stays.
fn leave_out<'a>(
    description: &mut SceneDescription,
    paths: impl Iterator<Item = &'a String>,
) -> Result<()> {
    let paths = Vec::from_iter(paths.map(|path| files::absolute(path.as_ref())));
    let is_left_out = |path: &Path| paths.contains(&files::absolute(path));
    let mut kernels = description.own_settings().kernels;
    for slot in SLOTS {
        (kernels.all_mut(slot)).retain(|choice| !is_left_out(choice.as_ref()));
    }
    for (key, _) in description
        .files()
        .iter()
        .filter(|(_, path)| is_left_out(path))
    {
        description.unset(key);
    }
    description.choose(&kernels)
}
