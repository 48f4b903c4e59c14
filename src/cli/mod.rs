//! The commands of the `linden` program. This is the only part of the crate that prints.

mod arguments;
mod bench;
mod capture;
mod check;
mod derive;
mod dump;
mod idle;
mod inventory;
mod kernel;
mod outcome;
mod picture;
mod progress;
mod render;
mod subcommands;
mod values;
mod verify;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use crate::Scene;
use arguments::{Command, Options, Program};
use outcome::{Failure, Outcome, prepare, tell};

/// Runs the program with the process's arguments.
pub fn main() -> ExitCode {
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off")).init();
    let matches = Program::command().get_matches();
    let Program {
        command,
        view,
        options,
    } = Program::from_arg_matches(&matches).unwrap_or_else(|usage| usage.exit());
    leave_no_half_files();
    let out = &mut io::stdout().lock();
    let status = match idle::warn(&matches, command.as_ref(), &options)
        .map_err(Failure::from)
        .and_then(|()| {
            run(
                command.unwrap_or(Command::View(view)),
                &matches,
                &options,
                out,
            )
        })
        .and_then(|()| Ok(out.flush()?))
    {
        Ok(()) => 0,
        // Whoever was reading, such as `head`, has seen enough.
        Err(Failure::Stdout(cause)) if cause.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(Failure::Reported) => 1,
        Err(failure @ Failure::GaveUp(_)) => {
            tell(format_args!("error: {failure}"));
            exit_now(1);
            1
        }
        Err(failure) => {
            tell(format_args!("error: {failure}"));
            1
        }
    };
    capture::leave_status(status);
    ExitCode::from(status)
}

/// Ctrl+C and `kill` remove the file that was being written, and a size limit is an error like a full disk.
fn leave_no_half_files() {
    // Under `nohup` and in a script's background job, some signals are ignored, and must stay so.
    // SAFETY: ignoring a signal runs no code of ours.
    #[cfg(unix)]
    let ignore = |signal| unsafe { libc::signal(signal, libc::SIG_IGN) } == libc::SIG_IGN;
    #[cfg(unix)]
    let ignored = [libc::SIGHUP, libc::SIGINT].map(|signal| ignore(signal).then_some(signal));
    ctrlc::set_handler(|| {
        #[cfg(feature = "viewer")]
        crate::viewer::rescue_edits(|message| tell(message));
        crate::platform::files::abandon(|| exit_now(130));
    })
    .ok();
    #[cfg(unix)]
    for signal in ignored.into_iter().flatten().chain([libc::SIGXFSZ]) {
        ignore(signal);
    }
}

/// Other threads are still in the driver, whose own clean-up at exit would crash under them.
fn exit_now(status: i32) {
    // SAFETY: `_exit` takes no pointers, and does not return.
    #[cfg(unix)]
    unsafe {
        libc::_exit(status)
    };
    #[cfg(not(unix))]
    std::process::exit(status);
}

fn run(
    command: Command,
    matches: &clap::ArgMatches,
    options: &Options,
    out: &mut dyn Write,
) -> Outcome {
    match command {
        Command::View(arguments) => view(&arguments, options),
        Command::Render(arguments) => render::run(&arguments, options, out),
        Command::Derive {
            grammar,
            count,
            interpreted,
        } => derive::derive(&options.describe(&grammar)?, count, interpreted, out),
        Command::Export {
            target,
            output,
            detail,
            triangles,
            lods,
            patch,
            size,
        } => {
            let format = crate::export::Format::of(&output)?;
            let description = options.describe(&target)?;
            idle::warn_for_export(
                matches,
                &description,
                (format, [triangles.or(lods).is_some(), patch.is_some()]),
                options,
            )?;
            let prepared = prepare(&description)?;
            let mut scene = Scene::from_prepared(&options.gpu()?, prepared, crate::Quality::Full)?;
            let mut own = crate::ExportOptions::default().detail(detail);
            own = size.into_iter().fold(own, crate::ExportOptions::map_size);
            own = triangles
                .into_iter()
                .fold(own, crate::ExportOptions::triangles);
            own = lods.into_iter().fold(own, crate::ExportOptions::lods);
            scene.export(
                &output,
                &patch.into_iter().fold(own, crate::ExportOptions::patch),
            )?;
            scene.take_log().iter().for_each(tell);
            Ok(writeln!(out, "wrote {}", output.display())?)
        }
        Command::Check { file } => check::check(&options.describe(&file)?, &options.library(), out),
        Command::Bench(command) => bench::run(&command, options, out),
        Command::Kernel(command) => kernel::run(&command, options, out),
        Command::Capture {
            target,
            output,
            picture,
        } => capture::run(&target, &output, &picture, options, out),
        Command::List { keys: false } => inventory::list(out),
        Command::List { keys: true } => inventory::keys(out),
        Command::Completions { shell } => {
            // The generator would panic at a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Program::command(), "linden", &mut script);
            Ok(out.write_all(&script)?)
        }
        Command::Info => inventory::adapters(options, out),
    }
}

#[cfg(feature = "viewer")]
fn view(arguments: &arguments::View, options: &Options) -> Outcome {
    crate::platform::memory::keep_freed();
    let target = arguments.target(options);
    let mut description = options.describe(&target)?;
    description.default_to_first_entry()?;
    if arguments.renderdoc && crate::platform::RenderDoc::attached().is_none() {
        return capture::restart_under_renderdoc();
    }
    let prepared = prepare(&description)?;
    Ok(crate::viewer::run(crate::viewer::Launch {
        gpu: options.gpu_options(),
        size: arguments.size,
        quality: arguments.quality.map(Into::into),
        show: arguments.show.map_or(crate::Show::Picture, Into::into),
        frames: arguments.frames,
        vsync: arguments.vsync.map(|given| given == values::Switch::On),
        frame_time: arguments.frame_time.map(std::time::Duration::from_millis),
        ..crate::viewer::Launch::new(target, description, prepared, |message| tell(message))
    })?)
}

#[cfg(not(feature = "viewer"))]
fn view(_: &arguments::View, _: &Options) -> Outcome {
    let cause =
        "this build has no viewer: build it with the feature `viewer`, or use `linden render`";
    Err(crate::Error::Invalid(cause.to_owned()).into())
}
