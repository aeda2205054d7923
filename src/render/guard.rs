//! Stops waiting for a template that runs away. Typst cannot be interrupted, so its thread is left
//! behind, and the process should end soon after.

use crate::diagnostic::{Message, msg};
use crate::source::limits::{self, MEGABYTE};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

static RUNAWAY: AtomicBool = AtomicBool::new(false);

type Work = Box<dyn FnOnce() + Send>;

thread_local! {
    /// The thread that did this one's last work and is free again. A new thread would start with no memory at hand.
    static IDLE: Cell<Option<Sender<Work>>> = const { Cell::new(None) };
}

/// A thread that works until its sender is dropped.
fn start_worker() -> Result<Sender<Work>, Message> {
    let (sender, receiver) = channel::<Work>();
    let thread = std::thread::Builder::new().stack_size(32 * MEGABYTE);
    thread.spawn(move || receiver.into_iter().for_each(|work| work())).map_err(|_| msg!("internal-fault"))?;
    Ok(sender)
}

/// Whether some template is still running with nobody waiting for it.
pub fn has_runaway() -> bool {
    RUNAWAY.load(Ordering::Relaxed)
}

/// The memory in use, where the system tells it.
fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |used| used.physical_mem)
}

/// Runs `work`, watched if it is the user's code. A long `source`, in bytes, earns more time and memory.
pub fn run<T: Send + 'static>(
    watched: bool,
    source: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Message> {
    if !watched {
        return Ok(work());
    }
    let (sender, receiver) = channel();
    let (start, ceiling) = (Instant::now(), resident_bytes() + limits::TEMPLATE_MEMORY_BYTES + 1000 * source);
    let patience = Duration::from_secs(limits::TEMPLATE_SECONDS + (source / 20_000) as u64);
    let worker = IDLE.take().map_or_else(start_worker, Ok)?;
    worker.send(Box::new(move || _ = sender.send(work()))).map_err(|_| msg!("internal-fault"))?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
            Ok(done) => {
                IDLE.set(Some(worker));
                return Ok(done);
            }
            Err(RecvTimeoutError::Disconnected) => return Err(msg!("template-runaway", text = "")),
            Err(RecvTimeoutError::Timeout) if start.elapsed() < patience && resident_bytes() < ceiling => {}
            Err(RecvTimeoutError::Timeout) => {
                RUNAWAY.store(true, Ordering::Relaxed);
                return Err(msg!("template-runaway", text = ""));
            }
        }
    }
}
