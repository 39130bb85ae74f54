//! An editor, as far as the server can tell.

use std::collections::BTreeMap;
use std::io::BufReader;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::folder::Folder;

pub(super) struct Client {
    pub(super) folder: Folder,
    server: Child,
    messages: Receiver<Message>,
    /// The open files.
    texts: BTreeMap<String, String>,
    /// By URI, the latest that was published.
    published: BTreeMap<String, Value>,
    count: i32,
}

impl Client {
    /// A client that has `grammar` open as `g.nez`.
    pub(super) fn with(grammar: &str) -> Self {
        let mut client = Self::start(Folder::new(""), "");
        client.set("g.nez", grammar);
        client
    }

    pub(super) fn start(folder: Folder, flags: &str) -> Self {
        let mut client = Self::spawn(folder, flags);
        let capabilities = json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}});
        client.request("initialize", json!({"rootUri": client.uri(""), "capabilities": capabilities})).unwrap();
        client.notify("initialized", json!({}));
        client
    }

    pub(super) fn spawn(folder: Folder, flags: &str) -> Self {
        let mut command = folder.command(&format!("lsp {flags}"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (mut out, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut out).ok()?).all(|it| sender.send(it).is_ok())
        });
        Self { folder, server, messages, texts: BTreeMap::new(), published: BTreeMap::new(), count: 0 }
    }

    pub(super) fn uri(&self, name: &str) -> String {
        let folder = self.folder.path("").canonicalize().unwrap().to_str().unwrap().replace('\\', "/");
        let path = format!("{}/{name}", folder.trim_start_matches(['/', '?']));
        format!("file:///{}", path.replace(':', "%3A").replace(' ', "%20").replace('é', "%C3%A9"))
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Message {
        let message = self.messages.recv_timeout(Duration::from_secs(60)).expect("the server says something");
        if let Message::Notification(Notification { params, .. }) = &message {
            self.published.insert(params["uri"].as_str().unwrap().into(), params.clone());
        }
        message
    }

    /// The result, or the error's code and message.
    pub(super) fn request(&mut self, method: &str, params: Value) -> Result<Value, (i32, String)> {
        self.count += 1;
        let request = Message::from(Request::new(self.count.into(), method.into(), params));
        request.write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result.map_err(|error| (error.code, error.message));
            }
        }
    }

    /// Opens or changes a file. Nothing is saved.
    pub(super) fn set(&mut self, name: &str, text: &str) {
        self.count += 1;
        let document = json!({"uri": self.uri(name), "version": self.count, "languageId": "nez", "text": text});
        let method = if self.texts.insert(name.into(), text.into()).is_some() { "didChange" } else { "didOpen" };
        self.published.remove(&self.uri(name));
        self.notify(
            &format!("textDocument/{method}"),
            json!({"textDocument": document, "contentChanges": [{"text": text}]}),
        );
    }

    pub(super) fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The file as the editor has it, or else as it is saved.
    pub(super) fn text(&self, name: &str) -> String {
        self.texts.get(name).cloned().unwrap_or_else(|| self.folder.text(name))
    }

    /// Waits until a file has so many diagnostics, and gives them.
    pub(super) fn diagnostics(&mut self, name: &str, count: usize) -> Vec<Value> {
        loop {
            match self.published.get(&self.uri(name)).and_then(|it| it["diagnostics"].as_array()) {
                Some(all) if all.len() == count => return all.clone(),
                latest => eprintln!("waiting for {count} diagnostics, after {latest:?}"),
            }
            self.receive();
        }
    }

    /// Asks about the place of the `^` in `marked`, which is a piece of the file. `params` are further ones.
    pub(super) fn try_ask(
        &mut self,
        method: &str,
        name: &str,
        marked: &str,
        mut params: Value,
    ) -> Result<Value, (i32, String)> {
        let text = self.text(name);
        let before = &text[..text.find(&marked.replacen('^', "", 1)).expect(marked) + marked.find('^').unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({"line": before.matches('\n').count(), "character": character});
        params["textDocument"] = json!({"uri": self.uri(name)});
        params["range"] = json!({"start": position, "end": position});
        params["position"] = position;
        self.request(&format!("textDocument/{method}"), params)
    }

    /// As [`Self::try_ask`], in `g.nez`.
    pub(super) fn ask(&mut self, method: &str, marked: &str) -> Value {
        let context = json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 1});
        let params = json!({"context": context, "options": {"tabSize": 4, "insertSpaces": true}});
        self.try_ask(method, "g.nez", marked, params).unwrap()
    }

    /// The text of a file after these edits.
    pub(super) fn edited(&self, name: &str, edits: &Value) -> String {
        let old = self.text(name);
        let mut new = old.clone();
        for edit in edits.as_array().into_iter().flatten().rev() {
            new.replace_range(bytes(&old, &edit["range"]), edit["newText"].as_str().unwrap());
        }
        new
    }

    /// Likewise, for a `WorkspaceEdit`.
    pub(super) fn changed(&self, name: &str, edit: &Value) -> String {
        self.edited(name, &edit["changes"][self.uri(name)])
    }

    /// Each location as `file line:text`, with lines from 1.
    pub(super) fn shown(&self, locations: &Value) -> Vec<String> {
        let show = |it: &Value| {
            let name = it["uri"].as_str().unwrap().strip_prefix(&self.uri("")).unwrap();
            let (text, line) = (self.text(name), it["range"]["start"]["line"].as_u64().unwrap() + 1);
            format!("{name} {line}:{}", &text[bytes(&text, &it["range"])])
        };
        locations.as_array().unwrap().iter().map(show).collect()
    }

    pub(super) fn status(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // This closes its input first.
        let _ = self.server.wait();
    }
}

pub(super) fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, character] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start + String::from_utf16(&text[start..].encode_utf16().take(character).collect::<Vec<_>>()).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

/// The member `key` of each item of an array.
pub(super) fn each<'a>(items: &'a Value, key: &str) -> Vec<&'a str> {
    items.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}
