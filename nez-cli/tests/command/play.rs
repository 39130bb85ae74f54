//! The server of `nez play`. The page itself is tested in a browser, in `tests/conformance`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::folder::{Folder, SUM, utf16};

struct Server {
    child: Child,
    host: String,
    token: String,
}

impl Server {
    fn start(folder: &Folder, arguments: &str) -> Self {
        let mut command = folder.command(&format!("play {arguments}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = address.strip_prefix("http://").unwrap().trim_end_matches('/').split_once('/').unwrap();
        Self { host: host.into(), token: token.into(), child }
    }

    /// The status and the body of the answer to these bytes.
    fn raw(&self, request: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        stream.write_all(request.as_bytes()).and_then(|()| stream.read_to_string(&mut answer)).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.raw(&format!("GET /{}/{path} HTTP/1.1\r\nHost: {}\r\n\r\n", self.token, self.host))
    }

    fn post(&self, path: &str, body: &Value) -> (u16, String) {
        let (Self { host, token, .. }, length) = (self, body.to_string().len());
        self.raw(&format!("POST /{token}/{path} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\nContent-Length: {length}\r\n\r\n{body}"))
    }

    #[track_caller]
    fn job(&self, job: Value) -> Value {
        let (status, body) = self.post("job", &job);
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }

    fn first_texts(&self) -> Value {
        serde_json::from_str(&self.get("start").1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn only_the_page_itself_is_let_in() {
    let folder = Folder::new(SUM);
    let (server, other) = (Server::start(&folder, "g.nez"), Server::start(&folder, "g.nez"));
    let Server { host, token, .. } = &server;
    let port = host.strip_prefix("127.0.0.1:").unwrap();
    assert!(token.len() == 32 && *token != other.token);
    for (status, request) in [
        (200, format!("GET /{token}/ HTTP/1.1\r\nHost: {host}")),
        (200, format!("GET /{token}/start HTTP/1.1\r\nHost: localhost:{port}\r\nOrigin: http://localhost:{port}")),
        (403, format!("GET / HTTP/1.1\r\nHost: {host}")),
        (403, format!("GET //start HTTP/1.1\r\nHost: {host}")),
        (403, format!("GET /{}/start HTTP/1.1\r\nHost: {host}", other.token)),
        (403, format!("GET /{token}/start HTTP/1.1")),
        (403, format!("GET /{token}/start HTTP/1.1\r\nHost: other.invalid:{port}")),
        (403, format!("GET /{token}/start HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{}", other.host)),
        (403, format!("POST /{token}/save HTTP/1.1\r\nHost: {host}\r\nOrigin: null")),
        (403, format!("POST /{token}/save HTTP/1.1\r\nHost: {host}")),
        (400, format!("GET /{token}/ HTTP/1.1\r\nHost: {host}\r\nHost: {host}")),
        (400, "nonsense".into()),
        (404, format!("GET /{token}/save HTTP/1.1\r\nHost: {host}")),
        (404, format!("GET /{token}/../g.nez HTTP/1.1\r\nHost: {host}")),
    ] {
        assert_eq!(server.raw(&format!("{request}\r\n\r\n")).0, status, "{request}");
    }
    assert_eq!(server.post("job", &json!({"task": "dance"})).0, 400);
}

#[test]
fn size_and_time_are_capped() {
    let server = Server::start(&Folder::new(SUM), "g.nez --time-limit 1");
    let Server { host, token, .. } = &server;
    let head = format!("POST /{token}/job HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\n");
    assert_eq!(server.raw(&format!("{head}Content-Length: 9000000\r\n\r\n")).0, 413);
    assert_eq!(server.raw(&format!("{head}Cookie: {}\r\n\r\n", "a".repeat(100_000))).0, 413);
    assert_eq!(server.raw(&format!("{head}Content-Length: 9\r\n\r\n{{")).0, 408);
    assert_eq!(server.raw(&head).0, 408);
    let quadratic = json!({"task": "parse", "grammar": "A = (('a' 'b')* 'c' / .)*", "input": "ab".repeat(500_000)});
    assert_eq!(server.post("job", &quadratic), (503, "stopped after 1 s; --time-limit allows more".into()));
    assert_eq!(server.get("").0, 200);
}

#[test]
fn a_typed_import_reads_only_grammars_of_the_same_folder() {
    let folder = Folder::new("")
        .with("in/g.nez", "import * from '../old.nez'\nA = B\n")
        .with("in/sub/new.nez", "B = 'b'")
        .with("in/notes.txt", "private words")
        .with("old.nez", "B = 'b'")
        .with("outside.nez", "private words");
    let server = Server::start(&folder, "in/g.nez");
    let mut paths = vec![("../old.nez", true), ("sub/new.nez", true), ("notes.txt", false), ("../outside.nez", false)];
    #[cfg(unix)]
    paths.push(
        std::os::unix::fs::symlink("../outside.nez", folder.path("in/link.nez")).map(|()| ("link.nez", false)).unwrap(),
    );
    for (path, is_read) in paths {
        let report = server.job(json!({"task": "check", "grammar": format!("import * from '{path}'\nA = B\n")}));
        assert_eq!(report["findings"] == json!([]), is_read, "{report}");
        assert!(!report.to_string().contains("private"), "{report}");
    }
}

#[test]
fn saving_keeps_the_form_of_the_file_and_any_change_made_elsewhere() {
    let saved = |text: &str| utf16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n")), u16::to_le_bytes);
    let folder = Folder::new(saved("A = 'a'\n"));
    let server = Server::start(&folder, "g.nez");
    assert_eq!(server.first_texts()["grammar"], "A = 'a'\n");
    server.job(json!({"task": "check", "grammar": "A = 'b'\n"}));
    assert_eq!(folder.bytes("g.nez"), saved("A = 'a'\n"));

    assert_eq!(server.post("save", &json!({"base": "A = 'a'\n", "grammar": "A = 'é'\n"})).0, 200);
    assert_eq!(folder.bytes("g.nez"), saved("A = 'é'\n"));
    folder.write("g.nez", "A = 'theirs'\n");
    let late = json!({"base": "A = 'é'\n", "grammar": "A = 'ours'\n"});
    assert_eq!((server.post("save", &late).0, folder.text("g.nez")), (409, "A = 'theirs'\n".into()));
    std::fs::remove_file(folder.path("g.nez")).unwrap();
    assert_eq!((server.post("save", &late).0, folder.path("").read_dir().unwrap().count()), (409, 0));
}

#[test]
fn the_sample_is_sound_and_has_no_file() {
    let folder = Folder::new("");
    let server = Server::start(&folder, "");
    let Value::Object(first) = server.first_texts() else { panic!() };
    assert_eq!(server.job(json!({"task": "check", "grammar": first["grammar"]}))["findings"], json!([]));
    let trial = server.job(json!({"task": "parse", "grammar": first["grammar"], "input": first["input"]}));
    assert_eq!((&trial["errors"], &trial["nodes"][0]["tag"]), (&json!([]), &json!("Program")));
    assert_eq!(server.post("save", &json!({"base": first["grammar"], "grammar": ""})).0, 404);
    assert!(!folder.path("sample.nez").exists());
}

#[test]
fn places_count_utf16_units() {
    let server = Server::start(&Folder::new(SUM), "g.nez");
    let trial = server.job(json!({"task": "parse", "grammar": "A = . { 'é' #E }", "input": "😀é"}));
    assert_eq!(trial["nodes"], json!([{"depth": 0, "place": [2, 3], "label": null, "tag": "E", "text": "'é'"}]));
    assert_eq!(server.job(json!({"task": "check", "grammar": "A = '😀' B"}))["findings"][0]["place"], json!([9, 10]));
}

#[test]
fn a_kept_example_reads_back_as_its_input() {
    let (folder, mut grammar) = (Folder::new(""), "A = .*\nNone = !''\n\"+\" = '+' // last".to_owned());
    let server = Server::start(&folder, "g.nez");
    let keep = |grammar: &str, rule: &str, input: &str| {
        server.post(
            "job",
            &json!({"task": "keep", "grammar": grammar, "rule": rule, "input": input, "accepted": rule != "None"}),
        )
    };
    let inputs = ["a", "", " a ", "a\n", "\n\n", "'''\n\"\"\"", "~abcdef", "=> [#A]", "// a", "a\rb"];
    for (rule, input) in inputs.iter().flat_map(|&it| [("A", it), ("None", it)]).chain([("\"+\"", "+")]) {
        grammar += &serde_json::from_str::<String>(&keep(&grammar, rule, input).1).expect(input);
        let examples = server.job(json!({"task": "check", "grammar": grammar}))["examples"].take();
        let last = examples.as_array().unwrap().last().unwrap();
        assert_eq!((&last["input"], &last["rule"], &last["failure"]), (&json!(input), &json!(rule), &Value::Null));
    }
    for (rule, input, reason) in
        [("A", "a", "line 5 has"), ("\"+\"", "+", "has an example"), ("A", "a\r\n", "CR"), ("B", "b", "no rule")]
    {
        let (status, message) = keep(&grammar, rule, input);
        assert!(status == 400 && message.contains(reason), "{message}");
    }
}

#[test]
fn it_starts_with_a_broken_grammar_but_not_with_wrong_arguments() {
    let folder = Folder::new("A = (").with("sum.nez", SUM).with("in.txt", "1\r\n").with("large", "1".repeat(3 << 20));
    let server = Server::start(&folder, "g.nez in.txt");
    assert_eq!(server.first_texts()["input"], "1\n");
    assert_eq!(server.job(json!({"task": "parse", "grammar": "A = (", "input": ""})), Value::Null);
    folder.run("play none.nez").exits(2, "none.nez: error: cannot read it");
    folder.run("play sum.nez none.txt").exits(2, "none.txt: error: cannot read it");
    folder.run("play sum.nez --start Sun").exits(2, "did you mean `Sum`");
    folder.run("play sum.nez large").exits(2, "at most 2 MiB");
    folder.run(&format!("play --port {}", server.host.split_once(':').unwrap().1)).exits(2, "cannot listen");
}
