//! Signs of life during long work.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// Does `work`, and names the step on standard error every two seconds until it is done.
pub fn with_progress<X>(step: &str, work: impl FnOnce() -> X) -> X {
    let (working, done) = mpsc::channel::<()>();
    let began = Instant::now();
    thread::scope(|scope| {
        scope.spawn(move || {
            while done.recv_timeout(Duration::from_secs(2)) == Err(RecvTimeoutError::Timeout) {
                eprintln!("{step}… {} s", began.elapsed().as_secs());
            }
        });
        let _until_done = working;
        work()
    })
}
