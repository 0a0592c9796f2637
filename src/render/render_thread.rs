//! Passes a result to the composer. Once the result proves long, the composer moves to a second thread and gets the
//! rest in batches, so that it writes while the style goes on.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::{self, JoinHandle};
use std::{mem, panic};

use super::compose::{Composed, Composer};
use super::format::{Format, RenderSettings};
use super::layout::Layouts;
use crate::engine::tree::{Name, Recording, Sink};
use crate::limits::may_use_threads;

/// About eighty entries. A shorter bibliography is written sooner than a thread starts.
const BATCH_ELEMENTS: usize = 2048;

/// How far the style may run ahead of the writer, whose core may be busy for a while.
const WAITING_BATCHES: usize = 64;

type Stages = Box<Layouts<Composer>>;

/// Writes a result tree in one format.
pub(crate) struct Writer {
    route: Route,
    /// How many more elements fill a batch.
    room: usize,
}

/// Where the events go.
enum Route {
    Direct(Stages),
    Threaded(RenderThread),
}

struct RenderThread {
    batch: Recording,
    batches: SyncSender<Recording>,
    handle: JoinHandle<Option<Composed>>,
}

impl Writer {
    pub(crate) fn new(format: Format, settings: RenderSettings) -> Self {
        let stages = Layouts::new(Composer::new(format, settings), format == Format::Latex);
        Writer { route: Route::Direct(Box::new(stages)), room: BATCH_ELEMENTS }
    }

    /// All that was written.
    pub(crate) fn finish(self) -> Composed {
        match self.route {
            Route::Direct(stages) => stages.out.finish(),
            Route::Threaded(RenderThread { batch, batches, handle }) => {
                // Sending fails only after a panic, which joining passes on.
                let _ = batches.send(batch);
                drop(batches);
                handle.join().unwrap_or_else(|cause| panic::resume_unwind(cause)).unwrap_or_default()
            }
        }
    }

    #[cold]
    fn end_batch(&mut self) {
        self.room = BATCH_ELEMENTS;
        match &mut self.route {
            Route::Direct(_) if may_use_threads() => self.start_thread(),
            Route::Direct(_) => {}
            Route::Threaded(RenderThread { batch, batches, .. }) => {
                let next = batch.successor();
                drop(batches.send(mem::replace(batch, next)));
            }
        }
    }

    /// Moves the stages to a new thread. They are sent only once it runs, so that they stay here if none can be had.
    fn start_thread(&mut self) {
        let (stages_sender, stages) = sync_channel::<Stages>(1);
        let (batches, received) = sync_channel::<Recording>(WAITING_BATCHES);
        let started = thread::Builder::new().spawn(move || {
            let mut stages = stages.recv().ok()?;
            received.into_iter().for_each(|batch| batch.play(&mut *stages));
            Some(stages.out.finish())
        });
        let Ok(handle) = started else { return };
        let thread = RenderThread { batch: Recording::default(), batches, handle };
        if let Route::Direct(stages) = mem::replace(&mut self.route, Route::Threaded(thread)) {
            drop(stages_sender.send(stages));
        }
    }
}

/// Passes an event on by the writer's route.
macro_rules! pass_on {
    ($writer:ident.$event:ident($($argument:expr),*)) => {
        match &mut $writer.route {
            Route::Direct(stages) => stages.$event($($argument),*),
            Route::Threaded(thread) => thread.batch.$event($($argument),*),
        }
    };
}

impl Sink for Writer {
    fn start_element(&mut self, name: Name) {
        pass_on!(self.start_element(name));
    }

    fn attribute(&mut self, name: Name, value: &str) {
        pass_on!(self.attribute(name, value));
    }

    fn text(&mut self, text: &str) {
        pass_on!(self.text(text));
    }

    fn raw_text(&mut self, text: &str) {
        pass_on!(self.raw_text(text));
    }

    fn end_element(&mut self) {
        pass_on!(self.end_element());
        self.room -= 1;
        if self.room == 0 {
            self.end_batch();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tree::Method;
    use crate::lang::Language;

    /// Writes several batches of items, and starts the thread in the middle of the item `moves_at`.
    fn write(format: Format, moves_at: Option<usize>) -> String {
        let mut writer = Writer::new(format, RenderSettings::new(Language::ENGLISH, Method::Latex));
        writer.room = usize::MAX;
        writer.start_element(Name::new("bibliography"));
        for number in 0..2 * BATCH_ELEMENTS {
            writer.start_element(Name::new("item"));
            if moves_at == Some(number) {
                writer.start_thread();
                writer.room = BATCH_ELEMENTS;
            }
            writer.attribute(Name::new("key"), &format!("k{number}"));
            writer.text(&format!("Café & {number}"));
            writer.end_element();
        }
        writer.finish().text
    }

    #[test]
    fn moving_to_a_thread_changes_nothing() {
        for format in [Format::Latex, Format::Html] {
            assert_eq!(write(format, Some(7)), write(format, None));
        }
    }
}
