//! Living within the address space that the system allows, as with `ulimit -v`.

use crate::limits::MAX_MEMORY_BYTES;
use std::sync::LazyLock;

/// For the program's own code, the threads' stacks and the allocator's spare room.
const OVERHEAD: usize = 64 << 20;
const LEAST: usize = 16 << 20;

/// The most bytes that the system lets the program map, if it sets a bound.
pub fn address_space() -> Option<usize> {
    #[cfg(any(target_os = "linux", target_os = "macos", target_os = "freebsd"))]
    {
        use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};
        let bounds = [Resource::RLIMIT_AS, Resource::RLIMIT_DATA].into_iter().flat_map(getrlimit);
        let least = bounds.map(|(soft, _)| soft).filter(|soft| *soft != RLIM_INFINITY).min()?;
        usize::try_from(least).ok()
    }
    #[cfg(not(any(target_os = "linux", target_os = "macos", target_os = "freebsd")))]
    None
}

/// The bytes that work may use. A table that grows needs its old room and twice that at once, hence the third.
pub fn limit() -> usize {
    static LIMIT: LazyLock<usize> = LazyLock::new(|| match address_space() {
        Some(space) => (space.saturating_sub(OVERHEAD) / 3).clamp(LEAST, MAX_MEMORY_BYTES),
        None => MAX_MEMORY_BYTES,
    });
    *LIMIT
}

pub fn is_scarce() -> bool {
    limit() < MAX_MEMORY_BYTES
}

/// An amount that suits the usual limit, cut down to suit the one in force.
pub fn scaled(amount: usize) -> usize {
    (amount as u64 * (limit() >> 20) as u64 / (MAX_MEMORY_BYTES >> 20) as u64) as usize
}

/// Where memory runs out in spite of the limit, as in reading a huge file, the program ends as for any other error.
pub fn end_plainly_when_exhausted() {
    let Some(space) = address_space().filter(|_| is_scarce()) else { return };
    // Rust says that an allocation has failed, and then aborts.
    let always = std::sync::Arc::new(true.into());
    let _ = signal_hook::flag::register_conditional_shutdown(signal_hook::consts::SIGABRT, 2, always);
    // A stack that cannot be mapped is a panic.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload_as_str().unwrap_or_default();
        if !["mmap failed", "failed to spawn thread", "failed to allocate"]
            .iter()
            .any(|it| message.contains(it))
        {
            return report(panic);
        }
        use std::io::Write;
        let _ = writeln!(
            std::io::stderr(),
            "error: out of memory: the system allows {} MB (ulimit)",
            space >> 20
        );
        std::process::exit(2);
    }));
}
