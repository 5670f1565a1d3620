//! Queues of tasks for all threads of the pool, whose results go back to the one thread that hands them out.
//!
//! That thread reads the stream too. It takes a task itself only when it has nothing else to do and all others are busy.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub(super) type Task<'t, R> = Box<dyn FnOnce() -> R + Send + 't>;

/// The other threads take from these in their order, and then from the tasks that the crew began with.
#[derive(Clone, Copy)]
pub(super) enum Queue {
    /// Tasks that would keep all others waiting if they started last.
    Long,
    /// Tasks that hold a part of the stream in memory.
    Urgent,
}

/// Which tasks the first thread takes while it waits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Help {
    /// It must soon be back to read.
    WithUrgent,
    WithAnything,
}

struct Queues<'t, R> {
    long: VecDeque<Task<'t, R>>,
    urgent: VecDeque<Task<'t, R>>,
    rest: Box<dyn Iterator<Item = Task<'t, R>> + Send + 't>,
    /// The other threads that are taking tasks.
    helpers: usize,
    /// Those of them that have been called, and have not yet come.
    on_their_way: usize,
    /// The tasks that they have taken, and whose results have not been received.
    awaited: usize,
}

impl<'t, R> Queues<'t, R> {
    fn take_any(&mut self) -> Option<Task<'t, R>> {
        self.long.pop_front().or_else(|| self.urgent.pop_front()).or_else(|| self.rest.next())
    }
}

pub(super) struct Crew<'s, 't, R> {
    scope: &'s rayon::Scope<'t>,
    queues: Arc<Mutex<Queues<'t, R>>>,
    most_helpers: usize,
    sender: Sender<std::thread::Result<R>>,
    results: Receiver<std::thread::Result<R>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'t, R: Send + 't> Crew<'_, 't, R> {
    /// Starts on `tasks` while `lead` runs on this thread, which is one of the pool's.
    pub(super) fn assemble<T>(
        tasks: impl Iterator<Item = Task<'t, R>> + Send + 't,
        lead: impl FnOnce(Crew<'_, 't, R>) -> T,
    ) -> T {
        rayon::in_place_scope(|scope| {
            let rest = Box::new(tasks.fuse());
            let queues = Queues {
                long: VecDeque::new(),
                urgent: VecDeque::new(),
                rest,
                helpers: 0,
                on_their_way: 0,
                awaited: 0,
            };
            let (sender, results) = channel();
            let most_helpers = rayon::current_num_threads() - 1;
            let crew = Crew { scope, queues: Arc::new(Mutex::new(queues)), most_helpers, sender, results };
            (0..most_helpers).for_each(|_| crew.call_helper(&mut locked(&crew.queues)));
            lead(crew)
        })
    }

    pub(super) fn add(&self, queue: Queue, task: impl FnOnce() -> R + Send + 't) {
        let mut queues = locked(&self.queues);
        match queue {
            Queue::Long => queues.long.push_back(Box::new(task)),
            Queue::Urgent => queues.urgent.push_back(Box::new(task)),
        }
        self.call_helper(&mut queues);
    }

    fn call_helper(&self, queues: &mut Queues<'t, R>) {
        if queues.helpers == self.most_helpers {
            return;
        }
        queues.helpers += 1;
        queues.on_their_way += 1;
        let (queues, sender) = (self.queues.clone(), self.sender.clone());
        let mut is_new = true;
        let mut take = move || {
            let mut queues = locked(&queues);
            queues.on_their_way -= usize::from(std::mem::take(&mut is_new));
            let task = queues.take_any();
            queues.awaited += usize::from(task.is_some());
            queues.helpers -= usize::from(task.is_none());
            task
        };
        self.scope.spawn(move |_| {
            // A user's generator may panic. The first thread must hear of that, or it would wait for ever.
            while take().is_some_and(|task| sender.send(catch_unwind(AssertUnwindSafe(task))).is_ok()) {}
        });
    }

    fn received(&self, result: std::thread::Result<R>) -> R {
        locked(&self.queues).awaited -= 1;
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// A result that is there already.
    pub(super) fn poll(&self) -> Option<R> {
        self.results.try_recv().ok().map(|result| self.received(result))
    }

    /// The next result. `None` if no task is running and there is none to help with.
    pub(super) fn wait(&self, help: Help) -> Option<R> {
        loop {
            if let Some(result) = self.poll() {
                return Some(result);
            }
            let mut queues = locked(&self.queues);
            let all_are_busy = queues.awaited >= self.most_helpers;
            let task = match help {
                _ if !all_are_busy => None,
                Help::WithUrgent => queues.urgent.pop_front(),
                Help::WithAnything => queues.take_any(),
            };
            let is_idle = queues.awaited == 0 && queues.helpers == 0;
            // By yielding now, this thread would answer its own call for a helper, and do all the work alone.
            let may_yield = help == Help::WithAnything && queues.on_their_way == 0;
            drop(queues);
            match task {
                Some(task) => return Some(task()),
                None if is_idle => return None,
                // A task may have split itself for the pool's idle threads, of which this is one.
                None if may_yield && rayon::yield_now() == Some(rayon::Yield::Executed) => {}
                None => {
                    if let Ok(result) = self.results.recv_timeout(Duration::from_micros(500)) {
                        return Some(self.received(result));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sum_on(threads: usize, task: fn(u64) -> u64) -> u64 {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            Crew::assemble((0..500).map(|number| Box::new(move || task(number)) as Task<u64>), |crew| {
                (500..1000).for_each(|number| {
                    crew.add([Queue::Long, Queue::Urgent][number as usize % 2], move || task(number))
                });
                std::iter::from_fn(|| crew.wait(Help::WithAnything)).sum()
            })
        })
    }

    #[test]
    fn every_task_gives_one_result_on_any_number_of_threads() {
        assert_eq!([1, 2, 3, 40].map(|threads| sum_on(threads, |number| number)), [499_500; 4]);
    }

    #[test]
    fn the_first_thread_never_takes_the_place_of_a_helper() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        for _ in 0..20 {
            // Each task waits for the other, so they meet only if two threads have them.
            let (there, back) = (channel(), channel());
            let meet = |(to, from): (Sender<()>, Receiver<()>)| -> Task<bool> {
                Box::new(move || to.send(()).is_ok() && from.recv_timeout(Duration::from_secs(20)).is_ok())
            };
            let tasks = [(there.0, back.1), (back.0, there.1)].map(meet).into_iter();
            let both = |crew: Crew<bool>| [(); 2].map(|()| crew.wait(Help::WithAnything));
            assert_eq!(pool.install(|| Crew::assemble(tasks, both)), [Some(true); 2]);
        }
    }

    #[test]
    #[should_panic(expected = "a user's bug")]
    fn a_panic_reaches_the_caller() {
        sum_on(4, |number| if number == 77 { panic!("a user's bug") } else { number });
    }
}
