//! How much memory a run may take. An allocation that fails would end the process, so it is asked first.

use crate::{Error, Result};
use std::fs::read_to_string;
use sysinfo::{MemoryRefreshKind, RefreshKind, System};

/// Less than this is not worth asking about.
const SMALL: u64 = 32 << 20;

/// Left free for the threads' own heaps, the results and the caller.
const RESERVE: u64 = 192 << 20;

/// Whether the process may map so many more `bytes`. No page is touched.
fn can_map(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let fits = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    // Or else the allocation may be optimised away.
    std::hint::black_box(&mut probe);
    fits
}

/// The bytes that can be touched without swapping or being killed, where the system says.
fn resident_room() -> Option<u64> {
    let number = |path: &str| read_to_string(path).ok()?.trim().parse::<u64>().ok();
    let memory = MemoryRefreshKind::nothing().with_ram();
    let system = System::new_with_specifics(RefreshKind::nothing().with_memory(memory));
    // Other systems free much that they do not count as available.
    let of_machine =
        Some(system.available_memory()).filter(|&bytes| bytes > 0 && cfg!(target_os = "linux"));
    // A batch job or a container has a limit on its control group, or on one above that.
    // `sysinfo` reads only the topmost.
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::")).unwrap_or("/");
    let of_groups = std::path::Path::new(own)
        .ancestors()
        .map(|group| format!("/sys/fs/cgroup{}/memory.max", group.display()))
        .chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".into()])
        .filter_map(|path| number(&path));
    of_groups.chain(of_machine).min()
}

/// The most items up to `wanted` that there is room for, if each maps `mapped` bytes and surely touches
/// `touched` of them.
///
/// # Errors
/// If there is none for one. `what` is the subject of the message.
pub fn room_for(
    wanted: u64,
    mapped: u64,
    touched: u64,
    what: impl FnOnce() -> String,
) -> Result<u64> {
    if wanted.saturating_mul(mapped) < SMALL {
        return Ok(wanted);
    }
    let room = resident_room().map_or(u64::MAX, |room| room.saturating_sub(SMALL));
    let resident = if touched > room { 0 } else { (room / mapped).clamp(1, wanted) };
    let fits = |&count: &u64| can_map((count * mapped).saturating_add(RESERVE));
    (1..=resident).rev().find(fits).ok_or_else(|| {
        Error(format!(
            "{} about {} MB of memory, which this process cannot get",
            what(),
            mapped / 1_000_000
        ))
    })
}
