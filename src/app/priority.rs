//! Keeps the interface thread ahead of the work in the background, which can fill every core.

/// How far a thread gives way, in steps of niceness.
#[derive(Clone, Copy)]
pub enum Priority {
    /// The thread of a task. It may be drawing a chart that the user is waiting for.
    Task = 3,
    /// A thread of the pool, where the bootstraps run.
    Pool = 6,
}

impl Priority {
    /// Only Linux has a niceness for each thread. The other desktops favour the thread of the window by themselves.
    pub fn take(self) {
        // If the system refuses, frames are only less even.
        #[cfg(target_os = "linux")]
        rustix::process::nice(self as i32).ok();
    }
}

/// Starts rayon's threads at their priority, unless they run already.
pub fn start_pool() {
    rayon::ThreadPoolBuilder::new().start_handler(|_| Priority::Pool.take()).build_global().ok();
}
