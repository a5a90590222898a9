/// Terms are many small nodes, which this makes and frees faster than the system's allocator does.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    #[cfg(target_os = "linux")]
    restart_with_small_reserves();
    diacritic::run(std::env::args_os())
}

/// mimalloc reserves addresses by the gigabyte, and glibc 64 MB for each thread, which under `ulimit -v`
/// leaves none for stacks. Both read their settings before `main`. If the restart fails, the program goes on.
#[cfg(target_os = "linux")]
fn restart_with_small_reserves() {
    use nix::sys::resource::{Resource, getrlimit};
    use std::os::unix::process::CommandExt;
    const RESERVE: &str = "MIMALLOC_ARENA_RESERVE";
    let is_small = |resource| getrlimit(resource).is_ok_and(|(soft, _)| (soft >> 30) < 8);
    let is_bounded = is_small(Resource::RLIMIT_AS) || is_small(Resource::RLIMIT_DATA);
    if is_bounded
        && std::env::var_os(RESERVE).is_none()
        && let Ok(program) = std::env::current_exe()
    {
        let mut arguments = std::env::args_os();
        let mut again = std::process::Command::new(program);
        again.arg0(arguments.next().unwrap_or_default()).args(arguments);
        let _ = again.env(RESERVE, "0").env("MALLOC_ARENA_MAX", "1").exec();
    }
}
