//! `import`: the definitions and the claims that it brings in, and what they count towards the limits.

use super::lexer::{self, Keyword, Token};
use super::libraries::Library;
use super::lower::Elaborator;
use crate::limits::{MAX_FILE_BYTES, MAX_TOKENS};
use crate::syntax::tree::Ident;
use crate::syntax::{File, Import, Importer, Item, Module, Scope, Size, Unloadable};
use crate::term::Name;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The imports of the file that is being read.
#[derive(Default)]
pub struct Importing {
    pub importer: Importer,
    pub imports: Vec<Import>,
    seen: FxHashSet<*const Module>,
    claims: FxHashSet<Name>,
    /// Of the file itself.
    pub own: Size,
    imported: Size,
    /// Once an import has failed, the errors inside that file.
    pub failure: Option<String>,
    /// The definitions that the last `import` offered.
    pub latest: Option<Scope>,
}

impl Importing {
    pub fn has_claim(&self, name: Name) -> bool {
        self.claims.contains(&name)
    }

    /// The statement `import "name"`, which is to be item number `item`.
    pub fn read(&mut self, elaborator: &mut Elaborator, Ident { name, tokens }: &Ident, item: usize) {
        if let Some(library) = self.importer.library(name.as_str()) {
            return match library.version_for(&elaborator.scope) {
                Some(version) => self.bring(elaborator, version.scope()),
                None => {
                    elaborator.error(format!("`{name}` is untyped; `ml` has `prelude` and `lists`"), tokens)
                }
            };
        }
        if let Err(Unloadable { message, errors }) = self.read_file(elaborator, name.as_str(), item) {
            elaborator.errors.push((message, tokens.clone()));
            self.failure = Some(errors);
        }
    }

    fn read_file(&mut self, elaborator: &mut Elaborator, name: &str, item: usize) -> Result<(), Unloadable> {
        let module = self.importer.load(name)?;
        let copied_before = self.imported.copied;
        for inner in &module.file.imports {
            self.add(&inner.module, item);
        }
        self.add(&module, item);
        if self.own.bytes + self.imported.bytes > MAX_FILE_BYTES {
            let limit = MAX_FILE_BYTES >> 20;
            return Err(format!("with this import, the file is past the size limit of {limit} MB").into());
        }
        if self.own.tokens + self.imported.tokens > MAX_TOKENS {
            return Err(
                format!("with this import, the text goes past the limit of {MAX_TOKENS} tokens").into()
            );
        }
        // Each `import` line copies the definitions, even of a file that was imported before.
        let definitions = module.file.scope.count() as u64;
        let copied = self.imported.copied - copied_before + definitions;
        elaborator.charge(copied, &(0..0)).map_err(|(message, _)| message)?;
        self.bring(elaborator, &module.file.scope);
        Ok(())
    }

    fn bring(&mut self, elaborator: &mut Elaborator, scope: &Scope) {
        elaborator.scope.import(scope);
        elaborator.scope = elaborator.scope.entering(elaborator.calculus);
        self.latest = Some(scope.of(elaborator.calculus));
    }

    pub fn add(&mut self, module: &Arc<Module>, item: usize) {
        if !self.seen.insert(Arc::as_ptr(module)) {
            return;
        }
        self.claims.extend(module.file.claims().map(|claim| claim.name));
        self.imported.bytes += module.file.size.bytes;
        self.imported.tokens += module.file.size.tokens;
        self.imported.copied += module.file.size.copied;
        self.imports.push(Import { item, module: module.clone() });
    }

    /// The size of the file itself, if `copied` nodes were copied for it and its imports.
    pub fn size(&self, copied: u64) -> Size {
        Size { copied: copied.saturating_sub(self.imported.copied), ..self.own }
    }
}

impl File {
    /// The file with `rename(name)` for each name of a file in an `import` line.
    pub fn with_imports_renamed(
        &self,
        rename: impl Fn(&str) -> Result<String, String>,
    ) -> Result<File, String> {
        let mut file = self.clone();
        for item in &mut file.items {
            let Item::Declaration(text) = item else { continue };
            let (tokens, spans) = lexer::tokens(&text.body);
            let [Token::Keyword(Keyword::Import), Token::Text(old)] = tokens[..] else { continue };
            if self.importer.library(old.as_str()).is_some() {
                continue;
            }
            let mut new = rename(old.as_str())?;
            if Library::named(&new).is_some() {
                new.insert_str(0, "./");
            }
            let quoted = format!("\"{new}\"");
            if lexer::tokens(&quoted).0 != [Token::Text(Name::new(&new))] {
                return Err(format!(
                    "an `import` line cannot name `{}` from there",
                    old.as_str().escape_debug()
                ));
            }
            if new != old.as_str() {
                let text = Arc::make_mut(text);
                text.body.replace_range(spans[1].clone(), &quoted);
                text.tree = None;
            }
        }
        Ok(file)
    }
}
