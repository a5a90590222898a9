//! The real binary in a pseudo-terminal. The tests, the benchmarks and the screenshots share this.
#![allow(dead_code, reason = "each of them uses a part")]

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

/// Cargo builds it for tests and benchmarks, but not for examples.
pub const BINARY: &str = match option_env!("CARGO_BIN_EXE_diacritic") {
    Some(path) => path,
    None => "diacritic",
};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    pub child: Box<dyn Child + Send + Sync>,
    pub parser: vt100::Parser,
    /// Everything that the program has written.
    pub bytes: Vec<u8>,
    output: Receiver<Vec<u8>>,
    input: Box<dyn Write + Send>,
    master: Option<Box<dyn MasterPty + Send>>,
}

impl Pty {
    /// The explorer at 80x24, with `home` as its home and its working folder.
    pub fn explorer(home: &Path, arguments: &[&str]) -> Pty {
        Pty::start(home, (80, 24), &[], &[&[BINARY], arguments].concat())
    }

    pub fn start(home: &Path, (cols, rows): (u16, u16), variables: &[(&str, &str)], words: &[&str]) -> Pty {
        let pair =
            portable_pty::native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        command.env_clear();
        command.cwd(home);
        command.env("HOME", home);
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        [("TERM", "xterm-256color")]
            .iter()
            .chain(variables)
            .for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                if sender.send(buffer[..count].to_vec()).is_err() {
                    break;
                }
            }
        });
        let (parser, input) = (
            vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
            pair.master.take_writer().unwrap(),
        );
        Pty { child, parser, bytes: Vec::new(), output, input, master: Some(pair.master) }
    }

    pub fn send(&mut self, keys: &str) -> &mut Pty {
        self.input.write_all(keys.as_bytes()).and_then(|()| self.input.flush()).unwrap();
        self
    }

    /// Closes the terminal under the program.
    pub fn close(&mut self) -> &mut Pty {
        // The thread that reads holds it open until more output finds nobody listening. A new size brings that.
        self.output = channel().1;
        if let Some(master) = self.master.take() {
            master.resize(PtySize { rows: 30, cols: 90, ..PtySize::default() }).unwrap();
        }
        // Dropping the writer sends a line end and Ctrl-D, which only move the selection.
        self.input = Box::new(std::io::sink());
        self
    }

    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    /// Takes in the next output. Returns whether any came in time.
    pub fn read(&mut self, timeout: Duration) -> bool {
        let Ok(bytes) = self.output.recv_timeout(timeout) else { return false };
        self.parser.process(&bytes);
        self.bytes.extend(bytes);
        true
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut is_done: impl FnMut(&mut Pty) -> bool) -> &mut Pty {
        let started = Instant::now();
        while !is_done(self) {
            assert!(started.elapsed() < PATIENCE, "waited in vain for {what}:\n{}", self.screen());
            if !self.read(Duration::from_millis(20)) {
                std::thread::sleep(Duration::from_millis(1));
            }
        }
        self
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Pty {
        self.wait_until(text, |pty| pty.screen().contains(text))
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        self.wait_until("the end", |pty| pty.child.try_wait().unwrap().is_some());
        while self.read(Duration::from_millis(200)) {}
        self.child.wait().unwrap().exit_code()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}
