//! What the server has at each path.

use std::sync::{Arc, atomic::AtomicBool};

use flalr_report::{Limits, Tables};
use serde_json::{Value, json};

use super::{
    answer::{Question, answer},
    disk::Given,
    examples,
    grammars::{Grammars, Loaded},
    http::{Request, Response},
};

const FILES: [(&str, &str, &str); 7] = [
    ("/", "text/html", include_str!("page/index.html")),
    ("/style.css", "text/css", include_str!("page/style.css")),
    ("/main.js", "text/javascript", include_str!("page/main.js")),
    ("/dom.js", "text/javascript", include_str!("page/dom.js")),
    ("/editor.js", "text/javascript", include_str!("page/editor.js")),
    ("/views.js", "text/javascript", include_str!("page/views.js")),
    ("/stacks.js", "text/javascript", include_str!("page/stacks.js")),
];

/// The report has its script inline, so it gets an origin of its own and no network.
const REPORT_POLICY: &str = "sandbox allow-scripts; default-src 'none'; \
    script-src 'unsafe-inline'; style-src 'unsafe-inline'; frame-ancestors 'self'";

pub struct Playground {
    given: Option<Given>,
    grammars: Grammars,
}

impl Playground {
    pub fn new(given: Option<Given>) -> Self {
        Self { given, grammars: Grammars::default() }
    }

    pub fn respond(&self, request: &Request, is_cancelled: Arc<AtomicBool>) -> Response {
        let response = match &*request.method {
            "GET" => self.get(&request.path),
            "POST" => {
                let answer = self.post(request, is_cancelled);
                answer.map(|answer| Response::ok("application/json", answer.to_string()))
            }
            _ => Err(Response::refusal(405, "the playground takes GET and POST")),
        };
        response.unwrap_or_else(|refusal| refusal)
    }

    fn get(&self, path: &str) -> Result<Response, Response> {
        if let Some(id) = path.strip_prefix("/tables/") {
            let tables = Tables::new(&self.loaded(id)?.grammar);
            let tables = tables.map_err(|error| Response::refusal(422, error.to_string()))?;
            let page = tables.html(Limits::default()).to_string();
            return Ok(Response { policy: REPORT_POLICY, ..Response::ok("text/html", page) });
        }
        let (_, media_type, text) = FILES.iter().find(|file| file.0 == path).ok_or_else(missing)?;
        Ok(Response::ok(media_type, *text))
    }

    fn post(&self, request: &Request, is_cancelled: Arc<AtomicBool>) -> Result<Value, Response> {
        let body: Value = serde_json::from_slice(&request.body)
            .map_err(|error| Response::refusal(400, format!("the request is no JSON: {error}")))?;
        let lacking = || Response::refusal(400, "the request lacks a field, or has a bad one");
        match &*request.path {
            "/examples" => Ok(examples::list()),
            "/given" => Ok(self.given.as_ref().map_or(json!(null), |it| it.news(&body["version"]))),
            "/grammar" => {
                let given = self.given.as_ref().filter(|_| body["is_given"] == true);
                let text = body["text"].as_str().ok_or_else(lacking)?;
                Ok(self.grammars.add(text, given, &is_cancelled))
            }
            "/parse" => {
                let loaded = self.loaded(body["grammar"].as_str().ok_or_else(lacking)?)?;
                let question = Question::read(&body).ok_or_else(lacking)?;
                answer(&loaded, &question, is_cancelled)
                    .map_err(|limit| Response::refusal(422, limit.to_string()))
            }
            _ => Err(missing()),
        }
    }

    /// The page sends its grammar again when it gets this refusal.
    fn loaded(&self, id: &str) -> Result<Arc<Loaded>, Response> {
        let gone = || Response::refusal(410, "that grammar is no longer loaded; edit it again");
        self.grammars.get(id).ok_or_else(gone)
    }
}

fn missing() -> Response {
    Response::refusal(404, "the playground has no such page")
}
