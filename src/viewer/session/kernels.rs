//! Swapping kernels, editing them, and taking in saved ones.

use std::path::Path;

use super::Session;
use crate::Result;
use crate::gpu::wgsl::Library;
use crate::output::{unused_name, write_whole};
use crate::particles::PARTICLES;
use crate::platform::files;
use crate::scene::{SLOTS, slot_named};
use crate::source::Source;
use crate::viewer::kernel_editor::KernelName;

impl Session {
    /// In a chain, a kernel that is there already is taken out.
    pub(super) fn pick(&mut self, slot: &str, choice: &str) -> Result<()> {
        let slot = slot_named(slot)?;
        // What failed before must not stand in the way of a chain that is otherwise sound.
        if slot.is_chain {
            *self.kernels.all_mut(slot) = self.scene.settings().kernels.all(slot).to_vec();
        }
        let all = self.kernels.all_mut(slot);
        match all
            .iter()
            .position(|known| slot.is_chain && known == choice)
        {
            Some(place) => drop(all.remove(place)),
            None => self.kernels.add(slot, choice),
        }
        let now = Some(self.kernels.all(slot).join(", ")).filter(|names| !names.is_empty());
        self.reload(&format!(
            "{} is now {}",
            slot.name,
            now.unwrap_or("empty".to_owned())
        ))
        .map(drop)
    }

    /// A kernel fills the slot whose contract it imports. One that is there already, or that another imports, is read again.
    pub(super) fn open_kernel(&mut self, path: &Path) -> Result<()> {
        let text = Source::read(path)
            .map(|source| source.text().to_owned())
            .unwrap_or_default();
        let slot = SLOTS
            .into_iter()
            .find(|slot| text.contains(&format!("import {}/", slot.name)));
        let is_it = |known: &Path| {
            files::identity(known).is_some_and(|own| Some(own) == files::identity(path))
        };
        let is_known = match slot {
            Some(slot) => self
                .scene
                .settings()
                .kernels
                .all(slot)
                .iter()
                .any(|known| is_it(known.as_ref())),
            None => {
                self.fault.is_none()
                    && self
                        .gpu
                        .library()
                        .files_read()
                        .iter()
                        .any(|known| is_it(known))
            }
        };
        if is_known {
            return self
                .reload(&format!("reloaded {}", path.display()))
                .map(drop);
        }
        // One that imports none goes to a slot that is in use, whose contract then says what is missing.
        let in_use = SLOTS
            .into_iter()
            .find(|slot| !self.scene.variants(slot).is_empty());
        self.pick(
            slot.or(in_use).unwrap_or(SLOTS[0]).name,
            &path.to_string_lossy(),
        )
    }

    /// Compiles what the user has asked for, and returns whether it works. If so, it goes with them to other scenes.
    pub(super) fn reload(&mut self, success: &str) -> Result<bool> {
        let former = self.scene.settings().kernels.clone();
        let reloaded = self.scene.use_kernels(self.kernels.clone());
        if !self.survive(reloaded)? {
            return Ok(false);
        }
        for slot in SLOTS
            .into_iter()
            .filter(|slot| former.all(slot) != self.kernels.all(slot))
        {
            self.document
                .description
                .set(slot.key, &self.kernels.value(slot))?;
        }
        self.fault = None;
        self.document.follow_kernels();
        self.forget_kernels();
        self.in_flight(|flight, scene| flight.carry_over(scene.settings().planet.radius, scene))?;
        self.announce(success.to_owned());
        self.start_afresh();
        Ok(true)
    }

    /// Drops what is shown of kernels that are gone, and makes the next frame run the new ones.
    pub(super) fn forget_kernels(&mut self) {
        self.workbench.forget_passes();
        self.kernel_editor.check.forget();
        self.inspector.forget(self.scene.gpu());
        self.scene.invalidate();
    }

    /// Takes in saved kernels and shaders.
    pub(super) fn follow_kernels(&mut self) -> Result<()> {
        let Some(watch) = &mut self.wgsl_files else {
            return Ok(());
        };
        let library = self.gpu.library();
        library.files_read().iter().for_each(|path| watch.add(path));
        if !watch.take_change() {
            return Ok(());
        }
        let mut success = "reloaded the kernels and shaders".to_owned();
        for draft in &mut self.kernel_editor.drafts {
            let on_disk = draft.saved.path().and_then(|path| Source::read(path).ok());
            if !draft.has_unsaved_edits() {
                // The reload reports a file that is gone.
                draft.revert(library).ok();
            } else if let Some(on_disk) =
                on_disk.filter(|on_disk| on_disk.text() != draft.saved.text())
            {
                success += &format!(
                    "; {} has changed, and the editor keeps its own text: save it, or revert",
                    on_disk.name()
                );
                draft.saved = on_disk;
            }
        }
        self.reload(&success).map(drop)
    }

    /// What the editor offers: the user's files first, then the built-in variants in use, and then files that are imported.
    pub(super) fn kernels_in_use(&self) -> Vec<KernelName> {
        let of_slots = SLOTS.into_iter().flat_map(|slot| {
            self.scene
                .variants(slot)
                .into_iter()
                .map(|choice| (slot.name, choice))
        });
        let asked = self
            .kernels
            .chosen()
            .map(|(slot, choice)| (slot.name, choice));
        let emitters = self
            .scene
            .settings()
            .emitters
            .iter()
            .map(|(_, emitter)| (PARTICLES.name, &*emitter.kernel));
        let files = self.gpu.library().files_read();
        let imported = files.iter().filter_map(|path| Some(("", path.to_str()?)));
        let mut names: Vec<KernelName> = Vec::new();
        for (slot, choice) in asked.chain(of_slots).chain(emitters).chain(imported) {
            if !choice.is_empty()
                && names
                    .iter()
                    .all(|known| known.1 != choice || known.0 != slot && !slot.is_empty())
            {
                names.push((slot, choice.to_owned()));
            }
        }
        names.sort_by_key(|(slot, choice)| (slot.is_empty(), !Library::is_file(choice)));
        names
    }

    pub(super) fn toggle_kernel_editor(&mut self) -> Result<()> {
        let in_use = self.kernels_in_use();
        let is_current = self
            .kernel_editor
            .shown()
            .is_some_and(|draft| draft.has_unsaved_edits() || in_use.contains(&draft.name));
        if self.kernel_editor.is_open || is_current {
            self.kernel_editor.is_open ^= true;
        } else if let Some(first) = in_use.into_iter().next() {
            self.edit_kernel(first)?;
        } else {
            self.notice
                .set("this scene runs no slot's kernel".to_owned());
        }
        Ok(())
    }

    pub(super) fn edit_kernel(&mut self, name: KernelName) -> Result<()> {
        let opened = self.kernel_editor.open(self.gpu.library(), name);
        self.survive(opened).map(drop)
    }

    /// A text that does not compile leaves the last one that did in its place.
    pub(super) fn apply_kernel(&mut self) -> Result<()> {
        let Some(draft) = self.kernel_editor.shown() else {
            return Ok(());
        };
        let (name, text) = (draft.saved.name().to_owned(), draft.text.clone());
        self.gpu.library().set_draft(&name, Some(&text));
        self.kernel_editor.check.forget();
        let works = self.reload(&format!("applied {name}"))?;
        if let Some(draft) = self.kernel_editor.shown() {
            draft.applied = works.then_some(text).or(draft.applied.take());
            draft.publish(self.gpu.library());
        }
        Ok(())
    }

    /// Applies the editor's text and starts to check it, or stops a check that is running.
    pub(super) fn check_kernel(&mut self) -> Result<()> {
        if self.kernel_editor.check.is_running() {
            self.kernel_editor.check.forget();
            return Ok(());
        }
        if self
            .kernel_editor
            .shown()
            .is_some_and(|draft| draft.is_new())
        {
            self.apply_kernel()?;
        }
        let sound = self.kernel_editor.shown().filter(|draft| !draft.is_new());
        if let Some((slot, choice)) = sound.map(|draft| draft.name.clone()) {
            let gpu = self.gpu.with_parameters(&self.scene.settings().params.0);
            (self.kernel_editor.check).start(gpu, slot_named(slot)?, choice);
        }
        Ok(())
    }

    pub(super) fn follow_check(&mut self) {
        if let Some(verdict) = self.kernel_editor.check.update(&self.gpu) {
            (self.tell)(verdict);
            self.shows_rest = false;
        }
    }

    pub(super) fn revert_kernel(&mut self) -> Result<()> {
        let reverted = self
            .kernel_editor
            .shown()
            .map_or(Ok(()), |draft| draft.revert(self.gpu.library()));
        if self.survive(reverted)? {
            self.reload("reverted the kernel")?;
        }
        Ok(())
    }

    /// Writes a draft to its file. A built-in variant's goes to a new one, which then fills its slot.
    pub(super) fn save_kernel(&mut self, index: usize) -> Result<()> {
        let Some(draft) = self.kernel_editor.drafts.get_mut(index) else {
            return Ok(());
        };
        let (is_copy, (slot, variant)) = (draft.saved.path().is_none(), draft.name.clone());
        let path = draft
            .saved
            .path()
            .map_or_else(|| unused_name("wgsl"), Path::to_owned);
        let file = path.to_string_lossy().into_owned();
        let saved = write_whole(&path, |writer| Ok(writer.write_all(draft.text.as_bytes())?))
            .and_then(|()| {
                if is_copy {
                    draft.name.1.clone_from(&file);
                }
                draft.revert(self.gpu.library())
            });
        let takes_slot = is_copy && saved.is_ok();
        self.announce_file(saved, path);
        if takes_slot {
            let slot = slot_named(slot)?;
            self.kernels.replace(slot, &variant, &file);
            self.reload(&format!("wrote {file}, which now fills {}", slot.name))?;
        }
        Ok(())
    }
}
