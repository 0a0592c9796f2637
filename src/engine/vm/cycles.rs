//! Finds recursion that cannot end, and bounds the rest.
//!
//! A call with the same template, node, position, language and parameters as a call above it will repeat
//! for ever. Brent's method finds that in constant space: each call is compared with one earlier call on its
//! path, the anchor, which moves down whenever the path's length reaches a power of two. After a first match,
//! one more lap is run to learn which templates take part.

use std::rc::Rc;

use super::state::{Env, Frame, Stage, own};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::Template;
use crate::engine::tree::Forest;
use crate::limits::Limit;

/// The depth at which calls begin to be watched. A cycle reaches it within microseconds.
pub(super) const FIRST_ANCHOR: u32 = 16;

/// A call counts once more towards its limit for each this many bytes of new parameters and of its waiting
/// caller's variables, which bounds the memory and the time of a recursion whose strings keep growing.
const BYTES_PER_CALL: usize = 2048;

/// A call also counts once more for each this many bytes that the messages since the last call weigh, so that a
/// recursion that only sends messages ends before they fill a disk. Far fewer calls may wait than follow one another.
const MESSAGE_BYTES_PER_TAIL_CALL: usize = 256;
const MESSAGE_BYTES_PER_WAITING_CALL: usize = 4096;
/// The most that messages can add to one call, so that many messages without a long recursion never end a run.
const MOST_CALLS_FOR_MESSAGES: usize = 1000;

/// Records that `caller` calls `callee`, whose parameters are in place. `is_tail` if it takes the caller's place.
#[inline(always)]
pub(super) fn link(stage: &Stage, forest: &mut Forest, caller: &Env, callee: &mut Env, is_tail: bool) {
    let frame = own(callee);
    frame.lineage.calls += 1;
    if frame.lineage.calls >= FIRST_ANCHOR {
        watch(stage, forest, caller, frame, is_tail);
    }
}

#[inline(never)]
fn watch(stage: &Stage, forest: &mut Forest, mut caller: &Env, frame: &mut Frame, is_tail: bool) {
    let mut kept = owned_bytes(frame, true);
    loop {
        kept += if is_tail { 0 } else { owned_bytes(caller, false) };
        let Some(outer) = &caller.outer else { break };
        caller = outer;
    }
    let anchor = if caller.lineage.is_anchor { Some(caller) } else { caller.lineage.anchor.as_ref() };
    let lap = caller.lineage.lap.as_ref();
    let repeated = anchor.filter(|anchor| is_same_call(anchor, frame));
    if let (Some(anchor), Some(lap)) = (repeated, lap) {
        found_cycle(stage, forest, anchor, lap);
    }
    let lineage = &mut frame.lineage;
    lineage.is_anchor = repeated.is_some() || lineage.calls.is_power_of_two();
    if lineage.is_anchor {
        lineage.run = stage.runs.borrow().last().map_or(0, |run| run.serial);
        lineage.lap = repeated.map(|_| frame.template.iter().cloned().collect());
    } else {
        lineage.anchor = anchor.cloned();
        lineage.lap = lap.map(|lap| extended(lap, frame.template.as_ref()));
    }
    let said = std::mem::take(&mut stage.messages.borrow_mut().uncharged);
    let for_messages =
        said / if is_tail { MESSAGE_BYTES_PER_TAIL_CALL } else { MESSAGE_BYTES_PER_WAITING_CALL };
    // The first call that is watched also stands for those above it.
    let calls = if frame.lineage.calls == FIRST_ANCHOR { FIRST_ANCHOR as usize } else { 1 };
    let weight = calls + kept / BYTES_PER_CALL + for_messages.min(MOST_CALLS_FOR_MESSAGES);
    hold_to_limit(forest, frame, weight, is_tail);
}

fn hold_to_limit(forest: &mut Forest, frame: &mut Frame, weight: usize, is_tail: bool) {
    let (count, limit, what) = if is_tail {
        (&mut frame.lineage.replaced, Limit::TailCalls, "templates go on calling one another")
    } else {
        (&mut frame.lineage.waiting, Limit::TemplateDepth, "templates call one another too deeply")
    };
    *count = count.saturating_add(weight.try_into().unwrap_or(u32::MAX)).min(u32::MAX - 1);
    if *count as usize > forest.limits.get(limit) {
        let refusal = forest.limits.refusal(limit, what);
        forest.fail(match &frame.template {
            Some(template) => {
                refusal.with_related(template.declaration.element.place(), format!("in {}", template.label()))
            }
            None => refusal,
        });
    }
}

/// Handles a cycle that was found. It is a fault at once if nothing can stop it. Otherwise the reader may need only
/// a finite part of the result, so the cycle is just recorded, to explain a limit that is reached later.
#[cold]
fn found_cycle(stage: &Stage, forest: &mut Forest, anchor: &Frame, lap: &[Rc<Template<Env>>]) {
    let runs = stage.runs.borrow();
    let unbroken = runs.binary_search_by_key(&anchor.lineage.run, |run| run.serial).map(|index| runs[index]);
    let is_whole = runs.last().is_some_and(|run| run.is_whole);
    if unbroken.is_ok_and(|first| is_whole || !first.is_whole) {
        forest.fail(describe(forest, anchor, lap));
    } else {
        stage.open_cycle.get_or_init(|| describe(forest, anchor, lap));
    }
}

/// The bytes that are kept alive only by a frame's parameters, or only by its variables.
#[inline]
fn owned_bytes(frame: &Frame, of_passed: bool) -> usize {
    let slots = frame.slots.iter().filter(|slot| slot.was_passed == of_passed);
    slots.filter_map(|slot| slot.value.get()).map(|value| value.owned_bytes()).sum()
}

#[inline]
fn is_same_call(earlier: &Frame, later: &Frame) -> bool {
    earlier.focus == later.focus
        && earlier.template.as_ref().map(Rc::as_ptr) == later.template.as_ref().map(Rc::as_ptr)
        && (earlier.language, earlier.rule) == (later.language, later.rule)
        && earlier.slots.iter().zip(&later.slots).all(|(before, now)| {
            match (before.value.get(), now.value.get()) {
                (Some(before), Some(now)) => before.is_same(now),
                _ => before.was_passed == now.was_passed,
            }
        })
}

fn extended(lap: &Rc<[Rc<Template<Env>>]>, template: Option<&Rc<Template<Env>>>) -> Rc<[Rc<Template<Env>>]> {
    match template.filter(|&new| !lap.iter().any(|known| Rc::ptr_eq(known, new))) {
        Some(new) => lap.iter().chain([new]).cloned().collect(),
        None => Rc::clone(lap),
    }
}

fn describe(forest: &Forest, anchor: &Frame, lap: &[Rc<Template<Env>>]) -> Diagnostic {
    let named = |template: &Rc<Template<Env>>| {
        format!("{} ({})", template.label(), template.declaration.element.location())
    };
    let names: Vec<String> = lap.iter().map(named).chain(lap.first().map(|first| first.label())).collect();
    let message = format!(
        "endless recursion at the node {}, in the cycle {}",
        forest.path_to(anchor.focus.node),
        names.join(" -> ")
    );
    let fault = Diagnostic::error(Code::NbstCycle, message)
        .with_hint("the call comes round with the same node, language and parameters");
    lap.iter().map(|template| template.declaration.element.place()).enumerate().fold(
        fault,
        |fault, (index, place)| {
            if index == 0 { fault.at(place) } else { fault.with_related(place, "also in the cycle") }
        },
    )
}
