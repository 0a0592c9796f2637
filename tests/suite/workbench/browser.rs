//! The page of `nbst preview` in a real browser, driven through the DevTools protocol on a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{ChildStdout, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::preview::{Running, Watcher};
use super::{BOOK, IMPORT, assert_in_order, bench, style};
use crate::common::Folder;

const FLAGS: &str = "--headless --remote-debugging-pipe --window-size=1400,800 --disable-gpu --disable-quic \
    --no-first-run --disable-background-networking --disable-component-update --disable-sync";

struct Browser {
    process: Running,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    _profile: Folder,
}

impl Browser {
    /// The program is `chromium`, or what `CHROMIUM` names.
    fn open(folder: &Folder) -> Self {
        let profile = Folder::new();
        let mut command = folder.command("/bin/sh");
        // It reads from descriptor 3 and writes to 4.
        command
            .args(["-c", "exec \"${CHROMIUM:-chromium}\" \"$@\" 3<&0 4>&1 >/dev/null", "sh"])
            .args(FLAGS.split(' '));
        command.arg(format!("--user-data-dir={}", profile.path().display()));
        // It refuses to start as root otherwise.
        command.args((profile.path().metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
        let mut process = Running(
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap(),
        );
        let replies = BufReader::new(process.0.stdout.take().unwrap());
        let mut browser = Browser { process, replies, session: None, calls: 0, _profile: profile };
        let url = format!("file://{}/page.html", folder.path().display());
        let target = browser.call("Target.createTarget", json!({"url": url}))["targetId"].take();
        let mut attached =
            browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}));
        browser.session = Some(attached["sessionId"].take());
        browser.wait_until("document.readyState == 'complete' && !!document.querySelector('footer')");
        browser
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut request = json!({"id": self.calls, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        write!(self.process.0.stdin.as_mut().unwrap(), "{request}\0").unwrap();
        loop {
            let mut reply = Vec::new();
            self.replies.read_until(0, &mut reply).unwrap();
            assert_eq!(reply.pop(), Some(0), "the browser has ended; is chromium installed?");
            let mut reply: Value = serde_json::from_slice(&reply).unwrap();
            if reply["id"] == self.calls {
                return reply["result"].take();
            }
        }
    }

    fn evaluate(&mut self, script: &str) -> Value {
        self.call("Runtime.evaluate", json!({"expression": script, "returnByValue": true}))["result"]["value"]
            .take()
    }

    fn wait_until(&mut self, condition: &str) {
        let start = Instant::now();
        while self.evaluate(condition) != true {
            assert!(start.elapsed() < Duration::from_secs(60), "never true: {condition}");
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// What a reader sees of the first element that `selector` finds.
    fn text(&mut self, selector: &str) -> String {
        self.evaluate(&format!("document.querySelector('{selector}').innerText")).as_str().unwrap().to_owned()
    }

    fn mouse(&mut self, selector: &str, events: &[&str]) {
        let area =
            self.evaluate(&format!("document.querySelector('{selector}').getClientRects()[0].toJSON()"));
        let [x, y] = ["x", "y"].map(|axis| area[axis].as_f64().unwrap() + 3.0);
        for event in events {
            self.call(
                "Input.dispatchMouseEvent",
                json!({"type": event, "x": x, "y": y, "button": "left", "clickCount": 1}),
            );
        }
    }

    fn click(&mut self, selector: &str) {
        self.mouse(selector, &["mousePressed", "mouseReleased"]);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_sees_warnings_and_rules_and_chooses_columns() {
    let folder = bench(&[
        IMPORT,
        r#"<nbst:template match="publisher"><bold><nbst:apply-templates/></bold></nbst:template>"#,
    ]);
    folder.write("refs.bib", format!("{BOOK}@article{{b, author = {{Cy Eck}}, title = {{T}}, year = 1999}}"));
    folder.nbst(&["preview", "-s", "s", "refs.bib", "-o", "page.html"]).success();
    let mut browser = Browser::open(&folder);
    assert_eq!(browser.evaluate("performance.getEntriesByType('resource').length"), 0);
    assert_in_order(&browser.text("#b th"), &["empty journal in b", "refs.bib:2"]);
    assert_eq!(browser.text("#a th"), "a");

    browser.mouse("#a strong .trace", &["mouseMoved"]);
    assert_in_order(&browser.text("footer"), &["book/publisher", "match=\"publisher\"", "s.nbst:3"]);

    assert_in_order(&browser.text("#a"), &["August", "août", "augusztus"]);
    browser.click("button#none");
    browser.click("input[value=hungarian]");
    let shown = browser.text("#a");
    assert!(shown.contains("augusztus") && !shown.contains("août"), "{shown}");
}

#[test]
#[ignore = "needs Chromium"]
fn an_open_page_follows_a_save_and_keeps_its_columns() {
    let folder = bench(&[IMPORT]);
    let _watcher = Watcher::start(&folder);
    let mut browser = Browser::open(&folder);
    browser.click("input[value=french]");
    // Until something is saved, the page looks but does not reload.
    browser.evaluate("window.looks = 0; addEventListener('message', () => looks++)");
    browser.wait_until("window.looks >= 2");

    folder.write("s.nbst", style(&[IMPORT, "<nbst:template/>"]));
    browser.wait_until("document.body.innerText.includes('a template needs')");
    folder.write("s.nbst", style(&[IMPORT, r#"<nbst:template match="title">Saved</nbst:template>"#]));
    browser.wait_until("document.readyState == 'complete' && document.body.innerText.includes('Saved')");
    assert!(!browser.text("#a").contains("août"));
}
