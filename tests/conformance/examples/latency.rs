//! Prints how long a release build of `nez lsp` takes to answer right after an edit, when nothing is
//! cached. Its argument is the grammar; the default is the public `java8.nez`.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use conformance::{program, public_grammar, read};
use serde_json::{Value, json};

const ROUNDS: usize = 40;
const REQUESTS: [&str; 9] = [
    "hover",
    "definition",
    "references",
    "rename",
    "completion",
    "documentSymbol",
    "semanticTokens/full",
    "formatting",
    "codeAction",
];

struct Server(ChildStdin, BufReader<ChildStdout>);

impl Server {
    fn send(&mut self, message: &Value) {
        let text = message.to_string();
        self.0.write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let head: Vec<_> = self.1.by_ref().lines().take(2).map(Result::unwrap).collect();
        let mut body = vec![0; head[0].trim_start_matches("Content-Length: ").parse().unwrap()];
        self.1.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

fn main() {
    let path = std::env::args_os().nth(1).map_or_else(|| public_grammar("java8.nez"), PathBuf::from);
    let (text, uri) = (read(&path), format!("file://{}", path.canonicalize().unwrap().display()));
    let mut command = Command::new(program("nez", &["--release", "--package", "nez-cli"]));
    let mut child = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut server = Server(child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    server.send(&json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}));
    server.receive();
    let document = json!({"uri": uri, "version": 0, "languageId": "nez", "text": text});
    server.send(&json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
    server.receive();
    server.send(&json!({"id": 0, "method": "textDocument/documentSymbol", "params": {"textDocument": {"uri": uri}}}));
    let rules = server.receive()["result"].take();
    let rules: Vec<_> = rules.as_array().unwrap().iter().filter(|it| !it["name"].to_string().contains('\\')).collect();

    println!("| after an edit | median, ms | slowest, ms |\n| --- | ---: | ---: |");
    let mut version = 0;
    for request in REQUESTS.map(Some).into_iter().chain([None]) {
        let round = |round: usize| {
            version += 1;
            let changes = json!([{"text": format!("{text}\n// {version}\n")}]);
            let change = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes});
            let range = &rules[round * rules.len() / ROUNDS]["selectionRange"];
            let params = json!({
                "textDocument": {"uri": uri}, "position": range["start"], "range": range, "newName": "Renamed",
                "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
                "options": {"tabSize": 4, "insertSpaces": true},
            });
            let start = Instant::now();
            server.send(&json!({"method": "textDocument/didChange", "params": change}));
            if let Some(method) = request {
                server.send(&json!({"id": version, "method": format!("textDocument/{method}"), "params": params}));
            }
            // The diagnostics come too, before the answer or after it.
            let mut taken = Duration::ZERO;
            for _ in 0..1 + usize::from(request.is_some()) {
                let message = server.receive();
                assert!(message["error"].is_null(), "{message}");
                if message["id"].is_null() == request.is_none() {
                    taken = start.elapsed();
                }
            }
            taken
        };
        let mut times: Vec<_> = (0..ROUNDS).map(round).collect();
        times.sort();
        let [median, slowest] = [ROUNDS / 2, ROUNDS - 1].map(|at| times[at].as_secs_f64() * 1000.0);
        println!("| {} | {median:.0} | {slowest:.0} |", request.unwrap_or("diagnostics"));
    }
    drop(server);
    child.wait().unwrap();
}
