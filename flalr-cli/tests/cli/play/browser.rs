//! Chromium, driven through WebDriver with real keys and clicks.

use std::{
    process::{Command, Stdio},
    thread,
    time::Duration,
};

use serde_json::{Value, json};

use super::Server;

pub const SELECT_ALL: &str = "\u{e009}a\u{e000}";
pub const RIGHT: &str = "\u{e014}";
pub const END: &str = "\u{e010}";

pub struct Browser {
    driver: Server,
    session: String,
}

impl Browser {
    pub fn open(server: &Server) -> Self {
        let process = Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).spawn();
        let driver =
            Server::of(process.expect("chromedriver is installed"), "successfully on port ");
        let mut flags = vec!["--headless", "--disable-gpu", "--disable-component-update"];
        flags.push("--window-size=1300,800");
        // Its sandbox does not start as root.
        if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
            flags.push("--no-sandbox");
        }
        let options = json!({ "alwaysMatch": { "goog:chromeOptions": { "args": flags } } });
        let answer = driver.post("/session", json!({ "capabilities": options }));
        let session = format!("/session/{}", answer["value"]["sessionId"].as_str().unwrap());
        let browser = Self { driver, session };
        browser.command("url", json!({ "url": format!("http://{}/", server.host()) }));
        browser
    }

    #[track_caller]
    fn command(&self, name: &str, body: Value) -> Value {
        self.driver.post(&format!("{}/{name}", self.session), body)["value"].take()
    }

    #[track_caller]
    fn act(&self, selector: &str, action: &str, body: Value) {
        let found = self.command("element", json!({ "using": "css selector", "value": selector }));
        let id = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.command(&format!("element/{id}/{action}"), body);
    }

    #[track_caller]
    pub fn click(&self, selector: &str) {
        self.act(selector, "click", json!({}));
    }

    #[track_caller]
    pub fn press(&self, selector: &str, keys: &str) {
        self.act(selector, "value", json!({ "text": keys }));
    }

    /// Puts `text` in the place of an editor's, as the clipboard would.
    pub fn paste(&self, selector: &str, text: &str) {
        let script = "const area = document.querySelector(arguments[0]); area.value = arguments[1]; \
                      area.dispatchEvent(new Event('input'))";
        self.command("execute/sync", json!({ "script": script, "args": [selector, text] }));
    }

    pub fn enter_frame(&self) {
        self.command("frame", json!({ "id": 0 }));
    }

    /// Waits until the page is at rest and `expression` is `wanted`. In it, `texts` gives the text
    /// of each element that a selector finds, and `marked` the texts under a kind of mark.
    #[track_caller]
    pub fn sees(&self, expression: &str, wanted: Value) {
        let script = format!(
            "const texts = (all) => [...document.querySelectorAll(all)].map((it) => it.textContent);
             const marked = (kind) => [...CSS.highlights.get(kind) ?? []].map(String);
             return document.querySelector('[aria-busy=true]') ? 'busy' : {expression};"
        );
        let look = || self.command("execute/sync", json!({ "script": script, "args": [] }));
        for _ in 0..600 {
            if look() == wanted {
                return;
            }
            thread::sleep(Duration::from_millis(100));
        }
        assert_eq!(look(), wanted, "{expression}");
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.driver.request("DELETE", &self.session, "");
    }
}
