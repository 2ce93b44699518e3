//! The two ends of the pseudo-terminal.

use std::fs::File;
use std::io::{self, Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, BorrowedFd, RawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::time::Duration;

use super::{check, or_nothing, os, readable, set_nonblocking, shortage};
use crate::error::{Result, TermTestError};
use crate::pty::PtySize;
use crate::tty::{SLOTS, TtyState};

/// macOS fails now and then with `ENXIO` when several threads open terminals at once.
const OPEN_ATTEMPTS: usize = 8;

pub(super) struct Terminal {
    master: File,
    /// Held to the end, so that output and termios outlive the app, and to see unread input.
    slave: File,
}

impl Terminal {
    pub(super) fn open(size: PtySize, tty: &TtyState) -> Result<Self> {
        let mut opened = Self::open_once(size);
        for _ in 1..OPEN_ATTEMPTS {
            match &opened {
                Err(error) if error.raw_os_error() == Some(libc::ENXIO) => {
                    opened = Self::open_once(size);
                }
                _ => break,
            }
        }
        opened
            .and_then(|terminal| terminal.set_tty(tty).map(|()| terminal))
            .map_err(|error| shortage("cannot open a pseudo-terminal", error))
    }

    /// portable-pty hides its slave's descriptor, and its writer types Ctrl-D when dropped, so
    /// both ends are opened again as plain files.
    fn open_once(size: PtySize) -> io::Result<Self> {
        let pair = portable_pty::native_pty_system().openpty(size);
        let pair = pair.map_err(|error| os_error_in(error.to_string()))?;
        let (Some(fd), Some(name)) = (pair.master.as_raw_fd(), pair.master.tty_name()) else {
            return Err(io::Error::other("it has no name under /dev"));
        };
        // SAFETY: `pair` keeps the descriptor open until this function returns.
        let master = File::from(unsafe { BorrowedFd::borrow_raw(fd) }.try_clone_to_owned()?);
        set_nonblocking(master.as_raw_fd())?;
        let slave = File::options()
            .read(true)
            .write(true)
            .custom_flags(libc::O_NOCTTY)
            .open(name)?;
        Ok(Self { master, slave })
    }

    pub(super) fn master(&self) -> RawFd {
        self.master.as_raw_fd()
    }

    pub(super) fn slave(&self) -> RawFd {
        self.slave.as_raw_fd()
    }

    pub(super) fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        or_nothing((&self.master).read(buffer))
    }

    pub(super) fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        or_nothing((&self.master).write(bytes))
    }

    /// The kernel sends `SIGWINCH` to the foreground job if the size differs.
    pub(super) fn resize(&self, size: PtySize) -> Result<()> {
        let size = libc::winsize {
            ws_row: size.rows,
            ws_col: size.cols,
            ws_xpixel: size.pixel_width,
            ws_ypixel: size.pixel_height,
        };
        // SAFETY: TIOCSWINSZ reads one winsize.
        check(unsafe { libc::ioctl(self.master(), libc::TIOCSWINSZ as _, &raw const size) })
            .map(drop)
            .map_err(|error| TermTestError::io("cannot resize the terminal", error))
    }

    pub(super) fn has_unread_input(&self) -> bool {
        // Polling makes Linux finish moving input through the line discipline. Its answer is not
        // used, because it is no while fewer than VMIN bytes wait.
        let mut source = [readable(self.slave())];
        let polled = os::poll(&mut source, Some(Duration::ZERO)).is_ok();
        let mut count: libc::c_int = 0;
        // SAFETY: FIONREAD writes one int.
        let counted =
            unsafe { libc::ioctl(self.slave(), libc::FIONREAD as _, &raw mut count) } == 0;
        // An end of file is readable, and has no bytes.
        counted && (count > 0 || polled && source[0].revents == libc::POLLIN)
    }

    fn termios(&self) -> io::Result<libc::termios> {
        let mut termios = MaybeUninit::zeroed();
        // SAFETY: tcgetattr writes one termios, for which the zeroes that it leaves are valid.
        unsafe {
            check(libc::tcgetattr(self.master(), termios.as_mut_ptr()))?;
            Ok(termios.assume_init())
        }
    }

    pub(super) fn tty(&self) -> Result<TtyState> {
        let termios = self.termios();
        let termios = termios.map_err(|error| TermTestError::io("cannot read termios", error))?;
        let mut slots = [0; SLOTS];
        slots[..libc::NCCS].copy_from_slice(&termios.c_cc);
        let local = termios.c_lflag & !os::TRANSIENT_LOCAL_FLAGS;
        let words = [
            termios.c_iflag as _,
            termios.c_oflag as _,
            termios.c_cflag as _,
            local as _,
        ];
        Ok(TtyState { words, slots })
    }

    fn set_tty(&self, tty: &TtyState) -> io::Result<()> {
        let mut termios = self.termios()?;
        termios.c_iflag = tty.words[0] as _;
        termios.c_oflag = tty.words[1] as _;
        termios.c_cflag = tty.words[2] as _;
        termios.c_lflag = tty.words[3] as _;
        termios.c_cc.copy_from_slice(&tty.slots[..libc::NCCS]);
        // SAFETY: both calls use one valid termios.
        unsafe {
            check(libc::cfsetspeed(&raw mut termios, libc::B38400))?;
            check(libc::tcsetattr(
                self.slave(),
                libc::TCSANOW,
                &raw const termios,
            ))
            .map(drop)
        }
    }
}

/// portable-pty gives errno only as the `Debug` text of an `io::Error`.
fn os_error_in(text: String) -> io::Error {
    let code = text
        .split_once("code: ")
        .and_then(|(_, rest)| rest.split(',').next()?.parse().ok());
    code.map_or_else(|| io::Error::other(text), io::Error::from_raw_os_error)
}
