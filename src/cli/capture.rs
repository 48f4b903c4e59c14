//! `capture`, and starting the program again under RenderDoc.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use super::arguments::Options;
use super::outcome::{Outcome, prepare};
use super::subcommands::Picture;
use crate::platform::RenderDoc;
use crate::{Error, Frame, Quality, Result, Scene};

/// Names the file where a process that we started under RenderDoc leaves its exit status, which
/// `renderdoccmd` does not pass on.
const STATUS_FILE: &str = "LINDEN_STATUS_FILE";

const INSTALL_HINT: &str = "On Debian or Ubuntu, `sudo apt install renderdoccmd` installs it; elsewhere get it \
                            from renderdoc.org and put its folder on PATH.";

pub fn run(
    target: &Path,
    output: &Path,
    picture: &Picture,
    options: &Options,
    out: &mut dyn Write,
) -> Outcome {
    let description = options.describe(target)?;
    let Some(mut renderdoc) = RenderDoc::attached() else {
        return restart_under_renderdoc();
    };
    let prepared = prepare(&description)?;
    let mut scene = Scene::from_prepared(&options.gpu()?, prepared, Quality::Full)?;
    scene.set_time(picture.time);
    let target = scene.picture_target(picture.size)?;
    let frame = Frame::new(target.raw());
    scene.settle(&frame)?;
    scene.capture(&mut renderdoc, output, &frame)?;
    Ok(writeln!(out, "wrote {}", output.display())?)
}

/// Runs this same command line with RenderDoc attached, and ends as that run does.
pub fn restart_under_renderdoc() -> Outcome {
    RenderDoc::check_system()?;
    if std::env::var_os(STATUS_FILE).is_some() {
        return Err(Error::Invalid(
            "renderdoccmd started Linden, but RenderDoc is not attached to it".to_owned(),
        )
        .into());
    }
    match restart()?.trim() {
        "0" => Ok(()),
        "" => Err(Error::Invalid("Linden stopped unexpectedly under RenderDoc".to_owned()).into()),
        _ => Err(super::outcome::Failure::Reported),
    }
}

/// Returns what the new process left in its status file.
fn restart() -> Result<String> {
    let failed = |cause: std::io::Error| {
        Error::Invalid(format!("cannot start Linden under RenderDoc: {cause}"))
    };
    let folder = tempfile::tempdir().map_err(failed)?;
    let status = folder.path().join("status");
    let mut command = Command::new("renderdoccmd");
    command
        .args(["capture", "--wait-for-exit", "--working-dir"])
        .arg(std::env::current_dir().map_err(failed)?);
    command
        .arg("--capture-file")
        .arg(folder.path().join("frame"));
    command
        .arg(std::env::current_exe().map_err(failed)?)
        .args(std::env::args_os().skip(1));
    command
        .env(STATUS_FILE, &status)
        .status()
        .map_err(|cause| match cause.kind() {
            std::io::ErrorKind::NotFound => Error::Invalid(format!(
                "RenderDoc's `renderdoccmd` was not found. {INSTALL_HINT}"
            )),
            _ => failed(cause),
        })?;
    Ok(std::fs::read_to_string(status).unwrap_or_default())
}

/// Tells the process that started us, if one did.
pub fn leave_status(status: u8) {
    if let Some(path) = std::env::var_os(STATUS_FILE) {
        std::fs::write(path, status.to_string()).ok();
    }
}
