//! Negotiates which optional parts of the protocol are used.

use gen_lsp_types::{
    CodeActionKind, CodeActionOptions, CompletionOptions, DiagnosticTag,
    DidChangeWatchedFilesRegistrationOptions, FileSystemWatcher, GlobPattern, InitializeResult,
    LspNotificationMethod, LspRequestMethod, MarkupKind, PositionEncodingKind, Registration,
    RegistrationParams, RenameOptions, SemanticTokensOptions, ServerCapabilities, ServerInfo,
    SignatureHelpOptions, TextDocumentSyncKind, TextDocumentSyncOptions,
};
use lsp_server::Request;
use purview::Language;
use serde_json::{Value, json};

use super::markup::Markup;
use super::semantic_tokens::{self, Wanted};

/// The optional parts of the protocol that the server uses, and whether the editor supports each.
#[derive(Clone, Copy)]
pub(super) struct Capabilities {
    pub(super) hover_markup: Markup,
    pub(super) completion_markup: Markup,
    pub(super) signature_markup: Markup,
    /// Whether a parameter can be given as a range of its signature.
    pub(super) label_offsets: bool,
    pub(super) max_folds: usize,
    pub(super) semantic_tokens: Wanted,
    pub(super) nested_symbols: bool,
    /// Whether the editor knows completion kinds beyond those of the protocol's first version.
    pub(super) extended_completion_kinds: bool,
    pub(super) related_information: bool,
    pub(super) unnecessary_tag: bool,
    pub(super) preferred_actions: bool,
    /// Without this, a code action is only a command, and cannot contain an edit.
    pub(super) action_literals: bool,
    prepare_rename: bool,
    watched_files: bool,
}

impl Capabilities {
    /// Reads each capability on its own, so that an odd value in one does not disable the others.
    pub(super) fn new(client: &Value) -> Self {
        let document = &client["textDocument"];
        let (diagnostics, actions) = (&document["publishDiagnostics"], &document["codeAction"]);
        let lists =
            |list: &Value, item: Value| list.as_array().is_some_and(|it| it.contains(&item));
        let markup = |formats| match lists(formats, json!(MarkupKind::Markdown)) {
            true => Markup::Markdown,
            false => Markup::Plain,
        };
        let signatures = &document["signatureHelp"]["signatureInformation"];
        Self {
            hover_markup: markup(&document["hover"]["contentFormat"]),
            completion_markup: markup(
                &document["completion"]["completionItem"]["documentationFormat"],
            ),
            signature_markup: markup(&signatures["documentationFormat"]),
            label_offsets: signatures["parameterInformation"]["labelOffsetSupport"] == true,
            max_folds: document["foldingRange"]["rangeLimit"]
                .as_u64()
                .map_or(usize::MAX, |it| it as usize),
            semantic_tokens: Wanted::new(&document["semanticTokens"]),
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            extended_completion_kinds: document["completion"]["completionItemKind"]["valueSet"]
                .is_array(),
            related_information: diagnostics["relatedInformation"] == true,
            unnecessary_tag: lists(
                &diagnostics["tagSupport"]["valueSet"],
                json!(DiagnosticTag::Unnecessary),
            ),
            preferred_actions: actions["isPreferredSupport"] == true,
            action_literals: actions["codeActionLiteralSupport"].is_object(),
            prepare_rename: document["rename"]["prepareSupport"] == true,
            watched_files: client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
        }
    }

    pub(super) fn initialize_result(self) -> InitializeResult {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::Incremental),
            save: Some(true.into()),
            ..Default::default()
        };
        let completion =
            CompletionOptions { trigger_characters: Some(vec![".".into()]), ..Default::default() };
        let actions = CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QuickFix]),
            ..Default::default()
        };
        let rename = RenameOptions { prepare_provider: Some(true), ..Default::default() };
        let signatures = SignatureHelpOptions {
            trigger_characters: Some(vec!["(".into(), ",".into()]),
            ..Default::default()
        };
        let colors = SemanticTokensOptions {
            legend: semantic_tokens::legend(),
            range: Some(true.into()),
            full: Some(true.into()),
            work_done_progress_options: Default::default(),
        };
        let capabilities = ServerCapabilities {
            position_encoding: Some(PositionEncodingKind::UTF16),
            text_document_sync: Some(sync.into()),
            definition_provider: Some(true.into()),
            references_provider: Some(true.into()),
            document_highlight_provider: Some(true.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(completion),
            signature_help_provider: Some(signatures),
            document_symbol_provider: Some(true.into()),
            workspace_symbol_provider: Some(true.into()),
            folding_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(colors.into()),
            code_action_provider: Some(if self.action_literals {
                actions.into()
            } else {
                false.into()
            }),
            rename_provider: Some(if self.prepare_rename { rename.into() } else { true.into() }),
            ..Default::default()
        };
        let version = Some(env!("CARGO_PKG_VERSION").into());
        InitializeResult {
            capabilities,
            server_info: Some(ServerInfo { name: "purview".into(), version }),
        }
    }

    /// The request that asks the editor to report changes to source, project and policy files.
    pub(super) fn watch_request(self) -> Option<Request> {
        let watcher = |extension| FileSystemWatcher {
            glob_pattern: GlobPattern::Pattern(format!("**/*.{extension}")),
            kind: None,
        };
        let searched = Language::all().filter(|it| !it.front_end().is_opt_in);
        let extensions = searched.flat_map(Language::extensions).chain(&["toml"]);
        let options = DidChangeWatchedFilesRegistrationOptions {
            watchers: extensions.map(watcher).collect(),
        };
        let method = LspNotificationMethod::WorkspaceDidChangeWatchedFiles;
        let registration = Registration {
            id: method.into(),
            method: method.into(),
            register_options: Some(json!(options)),
        };
        let params = RegistrationParams { registrations: vec![registration] };
        let method = LspRequestMethod::ClientRegisterCapability;
        self.watched_files.then(|| Request::new(0.into(), method.into(), params))
    }
}
