//! The bounds on input and on work. `docs/limits.md` lists them for users.

use crate::memory;
use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

pub const MAX_FILE_BYTES: usize = 32 << 20;
pub const MAX_TOKENS: usize = 6_000_000;
pub const MAX_STATEMENT_TOKENS: usize = 2_500_000;
pub const MAX_NESTING: usize = 1_000_000;
pub const MAX_NUMERAL: usize = 1_000_000;
pub const MAX_PATTERN_NUMERAL: usize = 10_000;
pub const MAX_PATTERN_DEPTH: usize = 100;
pub const MAX_CONSTRUCTORS: usize = 256;
/// Of a constructor or a tuple.
pub const MAX_FIELDS: usize = 64;
pub const MAX_ML_FIELDS: usize = 1_000;
/// Nodes in one term, with its definitions unfolded. Also the most that is printed.
pub const MAX_TERM_SIZE: u64 = 5_000_000;
/// Nodes that all the calls of definitions in one file may copy.
pub const MAX_COPIED: u64 = 4_000_000;
/// Files that one file imports, itself or through others.
pub const MAX_IMPORTS: usize = 1_000;
pub const MAX_IMPORT_DEPTH: usize = 100;
/// Of a `.bils` file.
pub const MAX_HOBBIT_TOKENS: usize = 100_000;
pub const MAX_HOBBIT_NESTING: usize = 5_000;
/// Of a proved claim that goes to Coq, which compares its statement with its evidence on a stack of 8 MB.
pub const MAX_COQ_DEPTH: usize = 50_000;
pub const MAX_PAIRS: usize = 1_000_000;
/// Less where the system allows less: see [`memory::limit`].
pub const MAX_MEMORY_BYTES: usize = 1_400 << 20;

pub const DEFAULT_FUEL: u64 = 1_000_000;
pub const DEFAULT_EVAL_FUEL: u64 = 10_000_000;
/// A step of `ml` is a single read or sum, and takes a few nanoseconds.
pub const DEFAULT_ML_EVAL_FUEL: u64 = 1_000_000_000;
/// The prelude counts in unary, so a term that can see it gets so many times the default fuel.
pub const PRELUDE_FUEL_FACTOR: u64 = 10;
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

/// A timeout as users give it: in seconds, with 0 for none.
pub fn timeout(seconds: f64) -> Option<Duration> {
    Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero())
}

/// Why work stopped without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Fuel(u64),
    Timeout(Duration),
    Memory,
    /// The refuter keeps every pair that it has met.
    Pairs,
    Interrupted,
}

impl Limit {
    pub fn name(self) -> &'static str {
        match self {
            Limit::Fuel(_) => "fuel",
            Limit::Timeout(_) => "timeout",
            Limit::Memory => "memory",
            Limit::Pairs => "pairs",
            Limit::Interrupted => "interrupted",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Limit::Fuel(steps) => write!(f, "the fuel ran out after {steps} steps (--fuel)"),
            Limit::Timeout(time) => {
                write!(f, "the timeout of {} s ran out (--timeout)", time.as_secs_f64())
            }
            Limit::Memory => {
                write!(f, "the memory limit of {} MB was reached", memory::limit() >> 20)
            }
            Limit::Pairs => write!(f, "the search reached its limit of {MAX_PAIRS} pairs"),
            Limit::Interrupted => f.write_str("the work was interrupted"),
        }
    }
}

/// What the user allows, and the two wires between the user and the work.
#[derive(Clone, Debug)]
pub struct Limits {
    /// The most steps of one evaluation.
    pub fuel: u64,
    /// The most time for one claim.
    pub timeout: Option<Duration>,
    pub interrupt: Arc<AtomicBool>,
    /// How many pairs the search has looked at, for a progress display.
    pub explored: Arc<AtomicU64>,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            fuel: DEFAULT_FUEL,
            timeout: Some(DEFAULT_TIMEOUT),
            interrupt: Arc::default(),
            explored: Arc::default(),
        }
    }
}

impl Limits {
    /// The same limits, for work that is interrupted and watched on its own.
    pub fn detached(&self) -> Limits {
        Limits { fuel: self.fuel, timeout: self.timeout, ..Limits::default() }
    }

    pub fn stop(&self) {
        self.interrupt.store(true, Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.interrupt.load(Relaxed)
    }

    /// Starts the clock.
    pub fn start(&self) -> Budget {
        Budget {
            limits: self.clone(),
            started: Instant::now(),
            next_memory_check: AtomicU64::new(memory_check_ms()),
            memory_at_start: AtomicUsize::new(0),
            waited_ms: AtomicU64::new(0),
            hit: OnceLock::new(),
        }
    }
}

/// The less room there is, the sooner work fills it.
fn memory_check_ms() -> u64 {
    memory::scaled(20).max(1) as u64
}

/// [`Limits`] with a running clock.
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    started: Instant,
    next_memory_check: AtomicU64,
    memory_at_start: AtomicUsize,
    waited_ms: AtomicU64,
    hit: OnceLock<Limit>,
}

impl Budget {
    pub fn fuel(&self) -> u64 {
        self.limits.fuel
    }

    /// For work that is known to end within `fuel` steps: the user can interrupt it, but the clock cannot.
    pub fn untimed(&self, fuel: u64) -> Budget {
        Limits { fuel, timeout: None, ..self.limits.clone() }.start()
    }

    /// The same limits and clock, for work that can be [cancelled](Budget::cancel) on its own.
    pub fn fork(&self) -> Budget {
        Budget {
            started: self.started,
            waited_ms: AtomicU64::new(self.waited_ms.load(Relaxed)),
            ..self.limits.start()
        }
    }

    pub fn cancel(&self) {
        self.hit.get_or_init(|| Limit::Interrupted);
    }

    fn elapsed(&self) -> Duration {
        self.started.elapsed().saturating_sub(Duration::from_millis(self.waited_ms.load(Relaxed)))
    }

    pub fn count_explored(&self) {
        self.limits.explored.fetch_add(1, Relaxed);
    }

    /// Runs `wait` off the clock: one claim does not pay for the time of another.
    pub fn excusing<R>(&self, wait: impl FnOnce() -> R) -> R {
        let start = Instant::now();
        let result = wait();
        self.waited_ms.fetch_add(start.elapsed().as_millis() as u64, Relaxed);
        result
    }

    /// Fails once a limit other than fuel is hit, and from then on.
    pub fn check(&self) -> Result<(), Limit> {
        match self.hit.get().copied().or_else(|| self.measure()) {
            Some(limit) => Err(*self.hit.get_or_init(|| limit)),
            None => Ok(()),
        }
    }

    fn measure(&self) -> Option<Limit> {
        if self.limits.is_stopped() {
            return Some(Limit::Interrupted);
        }
        let elapsed = self.elapsed();
        if let Some(timeout) = self.limits.timeout.filter(|timeout| elapsed > *timeout) {
            return Some(Limit::Timeout(timeout));
        }
        let now = elapsed.as_millis() as u64;
        if now < self.next_memory_check.load(Relaxed) {
            return None;
        }
        self.next_memory_check.store(now + memory_check_ms(), Relaxed);
        let used = memory_stats::memory_stats()?.physical_mem;
        // The allocator keeps what earlier work freed, so only further growth counts.
        let before = match self.memory_at_start.compare_exchange(0, used, Relaxed, Relaxed) {
            Ok(_) => used,
            Err(before) => before,
        };
        (used > memory::limit().max(before + memory::scaled(16 << 20))).then_some(Limit::Memory)
    }
}
