//! The real viewer in a virtual X server, driven with xdotool.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::images::Picture;
use crate::sandbox::Sandbox;

const MISSING: &str = "the viewer's tests need xvfb and xdotool; scripts/test installs them";

/// Ends its process when dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub struct Display {
    name: String,
    _server: Running,
}

impl Display {
    /// The screen is mirrored to a file in the sandbox.
    pub fn start(sandbox: &Sandbox) -> Self {
        let mut command = Command::new("Xvfb");
        command.args([
            "-displayfd",
            "1",
            "-screen",
            "0",
            "1024x768x24",
            "-nolisten",
            "tcp",
            "-noreset",
            "-fbdir",
        ]);
        command
            .arg(sandbox.path(""))
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = Running(command.spawn().expect(MISSING));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap())
            .read_line(&mut number)
            .unwrap();
        Self {
            name: format!(":{}", number.trim()),
            _server: server,
        }
    }

    pub fn command(&self, sandbox: &Sandbox, arguments: &str) -> Command {
        let mut command = sandbox.command(arguments);
        command
            .env("DISPLAY", &self.name)
            .env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }
}

pub struct Viewer<'a> {
    process: Running,
    display: Display,
    sandbox: &'a Sandbox,
    window: String,
    screenshots: u32,
}

impl<'a> Viewer<'a> {
    pub fn open(sandbox: &'a Sandbox, arguments: &str) -> Self {
        Self::open_with(sandbox, arguments, |_| {})
    }

    pub fn open_with(
        sandbox: &'a Sandbox,
        arguments: &str,
        adjust: impl FnOnce(&mut Command),
    ) -> Self {
        let display = Display::start(sandbox);
        let log = std::fs::File::create(sandbox.path("stderr")).unwrap();
        let mut command = display.command(sandbox, arguments);
        adjust(&mut command);
        let process = Running(
            command
                .stdout(log.try_clone().unwrap())
                .stderr(log)
                .spawn()
                .unwrap(),
        );
        let mut viewer = Self {
            process,
            display,
            sandbox,
            window: String::new(),
            screenshots: 0,
        };
        viewer.window = viewer.until("the window", |viewer| {
            viewer
                .xdotool("search --onlyvisible --name Linden")
                .lines()
                .next()
                .map(str::to_owned)
        });
        // There is no window manager to do this.
        viewer.xdotool("windowfocus --sync WINDOW");
        viewer
    }

    /// `WINDOW` stands for the viewer's.
    pub fn xdotool(&self, arguments: &str) -> String {
        let mut command = Command::new("xdotool");
        command
            .env("DISPLAY", &self.display.name)
            .args(arguments.replace("WINDOW", &self.window).split(' '));
        String::from_utf8(command.output().expect(MISSING).stdout).unwrap()
    }

    pub fn resident_megabytes(&self) -> u64 {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.process.0.id())).unwrap();
        let line = status
            .lines()
            .find(|line| line.starts_with("VmRSS"))
            .unwrap();
        line.split_whitespace()
            .nth(1)
            .unwrap()
            .parse::<u64>()
            .unwrap()
            / 1024
    }

    /// Waits for a second in which the process uses next to none of the processor.
    pub fn until_at_rest(&mut self) {
        let path = format!("/proc/{}/stat", self.process.0.id());
        let ticks = || -> u64 {
            let stat = std::fs::read_to_string(&path).unwrap();
            let user_and_system = stat
                .rsplit(") ")
                .next()
                .unwrap()
                .split(' ')
                .skip(11)
                .take(2);
            user_and_system
                .map(|ticks| ticks.parse::<u64>().unwrap())
                .sum()
        };
        self.until("rest", |_| {
            let before = ticks();
            std::thread::sleep(Duration::from_secs(1));
            (ticks() - before <= 2).then_some(())
        });
    }

    /// Sends it the signal to end, and waits until it has.
    pub fn terminate(&mut self) {
        let id = self.process.0.id().to_string();
        Command::new("sh")
            .args(["-c", "kill -TERM $0", &id])
            .status()
            .unwrap();
        self.process.0.wait().unwrap();
    }

    pub fn stderr(&self) -> String {
        self.sandbox.read("stderr")
    }

    /// Tries until there is a result.
    pub fn until<T>(&mut self, what: &str, mut attempt: impl FnMut(&mut Self) -> Option<T>) -> T {
        let started = Instant::now();
        loop {
            if let Some(result) = attempt(self) {
                return result;
            }
            let ended = self.process.0.try_wait().unwrap();
            let gave_up = ended.is_some() || started.elapsed() > Duration::from_secs(120);
            assert!(
                !gave_up,
                "waiting for {what}: exit {ended:?}\n{}",
                self.stderr()
            );
            std::thread::sleep(Duration::from_millis(100));
        }
    }

    pub fn until_told(&mut self, message: &str) {
        self.until(message, |viewer| {
            viewer.stderr().contains(message).then_some(())
        });
    }

    /// The scene without the interface, by the viewer's own key.
    pub fn screenshot(&mut self) -> Picture {
        self.screenshots += 1;
        let path = self
            .sandbox
            .path(&format!("linden-{}.png", self.screenshots));
        self.xdotool("key F2");
        self.until("a screenshot", |_| {
            path.exists().then(|| Picture::load(&path))
        })
    }

    /// Takes screenshots until one passes the test.
    pub fn until_picture(&mut self, what: &str, test: impl Fn(&Picture) -> bool) -> Picture {
        self.until(what, |viewer| Some(viewer.screenshot()).filter(&test))
    }

    /// The top left of the X server's screen, read from its XWD file.
    pub fn screen(&self, [width, height]: [usize; 2]) -> Picture {
        let file = std::fs::read(self.sandbox.path("Xvfb_screen0")).unwrap();
        let pixels = &file[file.len() - 1024 * 768 * 4..];
        let rows = pixels.chunks(1024 * 4).take(height);
        let rgb = rows.flat_map(|row| {
            row.chunks(4)
                .take(width)
                .map(|bgr| [bgr[2], bgr[1], bgr[0]])
        });
        Picture::from_rgb([width, height], rgb)
    }

    pub fn quit(self) {
        self.quit_by("key Escape");
    }

    pub fn quit_by(mut self, input: &str) {
        self.xdotool(input);
        let status = self.until("the end", |viewer| viewer.process.0.try_wait().unwrap());
        assert!(status.success(), "{}", self.stderr());
    }
}
