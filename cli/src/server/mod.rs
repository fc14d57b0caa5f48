//! `pslint server`: a language server on standard input and output.
//!
//! One thread reads messages into the inbox. The main thread takes them in order, and an edit only changes a text.
//! Checks run when the inbox is empty, and stop at the next file when it no longer is. So however fast the user types,
//! only the newest text is checked.

mod actions;
mod analysis;
mod client;
mod diagnostics;
mod documents;
mod handlers;
mod hover;
mod inbox;
mod notices;
mod positions;
mod protocol;
mod transport;
mod uris;
mod watch;

use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Request};
use pslint_lints::selection::Selection;

use self::analysis::Setup;
use self::client::{Client, Reply, refusal};
use self::handlers::Server;
use self::inbox::{Inbox, Next};
use self::watch::WatchedDisk;
use crate::arguments::ServerOptions;
use crate::error::Error;
use crate::input::names;
use crate::{Status, panics, paths, session};

/// How often the server looks for changes on disk that the editor has not reported.
const POLL_INTERVAL: Duration = Duration::from_secs(2);

enum Phase<'s> {
    BeforeInitialize,
    Running(Box<Server<'s>>),
    AfterShutdown,
}

pub fn run(options: &ServerOptions) -> Result<Status, Error> {
    if !options.input.paths.is_empty() || options.input.stdin_filename.is_some() {
        return Err(Error::new("`pslint server` takes no paths, since the editor names the folders and files"));
    }
    names::apply_flags(&mut Selection::default(), &options.rules.0)?;
    let working_folder = paths::working_folder()?;
    let settings = session::settings(&working_folder, &options.input)?;
    session::start_threads(&options.input)?;
    let setup = Setup { options, working_folder, settings, disk: WatchedDisk::new() };
    let inbox = Inbox::from_standard_input().map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?;
    // The protocol asks for status 1 if the end comes without a `shutdown`.
    Ok(if matches!(serve(&setup, &inbox), Phase::AfterShutdown) { Status::Clean } else { Status::Findings })
}

/// Returns the phase in which it ended.
fn serve<'s>(setup: &'s Setup<'s>, inbox: &Inbox) -> Phase<'s> {
    let (mut phase, client, mut last_poll) = (Phase::BeforeInitialize, Client::default(), Instant::now());
    loop {
        match inbox.next(POLL_INTERVAL) {
            Next::End => return phase,
            Next::Message(Ok(Message::Notification(notification))) if notification.method == "exit" => return phase,
            Next::Message(Ok(Message::Notification(notification))) => {
                phase.guarded(|server| server.notification(notification));
            }
            Next::Message(Ok(Message::Request(request))) => {
                let id = request.id.clone();
                phase.request(setup, inbox, request).into_iter().for_each(|reply| client.reply(id.clone(), reply));
            }
            Next::Message(Err(malformed)) => client.reply_to_malformed(malformed),
            Next::Message(Ok(Message::Response(_))) | Next::Nothing => {}
        }
        if inbox.is_empty() {
            phase.guarded(|server| server.work(inbox));
        }
        if inbox.is_empty() && last_poll.elapsed() >= POLL_INTERVAL {
            phase.guarded(|server| {
                server.expect_changes_on_disk();
                server.work(inbox);
            });
            last_poll = Instant::now();
        }
    }
}

impl<'s> Phase<'s> {
    fn request(&mut self, setup: &'s Setup<'s>, inbox: &Inbox, request: Request) -> Option<Reply> {
        let refuse = |code, reason| Some(Err(refusal(code, reason)));
        match (&*self, request.method.as_str()) {
            (Phase::BeforeInitialize, "initialize") => {
                let (server, result) = Server::new(setup, &request.params);
                *self = Phase::Running(Box::new(server));
                Some(Ok(result))
            }
            (Phase::BeforeInitialize, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first"),
            (Phase::AfterShutdown, _) => refuse(ErrorCode::InvalidRequest, "the server has been shut down"),
            (Phase::Running(_), "initialize") => refuse(ErrorCode::InvalidRequest, "`initialize` came twice"),
            (Phase::Running(_), _) if inbox.cancels(&request.id) => refuse(ErrorCode::RequestCanceled, "cancelled"),
            (Phase::Running(_), method) => {
                let is_shutdown = method == "shutdown";
                let reply = self.guarded(|server| server.request(request));
                if is_shutdown {
                    *self = Phase::AfterShutdown;
                }
                reply.unwrap_or_else(|| {
                    refuse(ErrorCode::InternalError, "an internal error, which is a defect in pslint")
                })
            }
        }
    }

    /// `None` if the server is not running, or if `work` panicked.
    fn guarded<R>(&mut self, work: impl FnOnce(&mut Server<'s>) -> R) -> Option<R> {
        let Phase::Running(server) = self else { return None };
        panics::catch(|| work(server)).inspect_err(|cause| server.recover(cause)).ok()
    }
}
