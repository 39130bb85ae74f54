//! Lets in only the page itself: not another user of the machine, and not another site in the browser.

use super::http::{Head, Response, Status};
use crate::failure::{Failure, Result};

pub(super) struct Gate {
    port: u16,
    /// The first part of every path.
    token: String,
}

impl Gate {
    pub(super) fn new(port: u16) -> Result<Self> {
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(|cause| Failure::usage(format!("cannot make a token: {cause}")))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(random)) })
    }

    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The path after the token, without any query.
    pub(super) fn admit<'a>(&self, head: &'a Head) -> Result<&'a str, Response> {
        let refuse = |reason: &str| Response::error(Status::Forbidden, reason);
        // A site can make its own name stand for 127.0.0.1, but the browser still sends that name.
        let is_ours = |host: &&str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
        };
        let host = head.host.as_deref().filter(is_ours).ok_or_else(|| refuse("the Host is not this server"))?;
        let is_same_origin = match &head.origin {
            Some(origin) => origin.strip_prefix("http://") == Some(host),
            None => head.method == "GET",
        };
        if !is_same_origin {
            return Err(refuse("the Origin is not this server"));
        }
        let path = head.target.split('?').next().and_then(|it| it.strip_prefix('/')?.split_once('/'));
        match path {
            Some((token, rest)) if is_same(token, &self.token) => Ok(rest),
            _ => Err(refuse("open the whole address that `nez play` printed")),
        }
    }
}

/// Takes as long wherever the first difference is.
fn is_same(a: &str, b: &str) -> bool {
    let difference = a.bytes().zip(b.bytes()).fold(0, |sum, (a, b)| std::hint::black_box(sum | a ^ b));
    a.len() == b.len() && difference == 0
}
