//! Shows the elapsed time of slow work on the terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

const INITIAL_DELAY: Duration = Duration::from_secs(2);
const UPDATE_INTERVAL: Duration = Duration::from_secs(1);

/// Runs `work`, and shows `activity`, such as "comparing", if it takes long.
pub(crate) fn during<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    if io::stderr().is_terminal() {
        show(io::stderr(), INITIAL_DELAY, activity, work)
    } else {
        work()
    }
}

fn show<T>(
    mut terminal: impl Write + Send,
    initial_delay: Duration,
    activity: &str,
    work: impl FnOnce() -> T,
) -> T {
    let (running, end) = mpsc::channel::<()>();
    let ticker = move || {
        let (start, mut wait, mut line) = (Instant::now(), initial_delay, String::new());
        while end.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            (wait, line) =
                (UPDATE_INTERVAL, format!("{activity}... {} s", start.elapsed().as_secs()));
            let _ = write!(terminal, "\r{line}").and_then(|()| terminal.flush());
        }
        if !line.is_empty() {
            let _ = write!(terminal, "\r{}\r", " ".repeat(line.len()));
        }
    };
    thread::scope(|scope| {
        // If the thread cannot start, the work runs without a progress line.
        let _ = thread::Builder::new().spawn_scoped(scope, ticker);
        let _running = running;
        work()
    })
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn long_work_shows_a_line_and_then_erases_it() -> io::Result<()> {
        let ((mut screen, terminal), mut shown) = (io::pipe()?, [0; 10]);
        show(terminal, Duration::ZERO, "comparing", || screen.read_exact(&mut shown))?;
        assert_eq!(&shown, b"\rcomparing");
        assert!(io::read_to_string(screen)?.ends_with("    \r"));
        Ok(())
    }

    #[test]
    fn short_work_shows_nothing() {
        let mut screen = Vec::new();
        assert_eq!(show(&mut screen, Duration::from_secs(3600), "comparing", || 7), 7);
        assert!(screen.is_empty());
    }
}
