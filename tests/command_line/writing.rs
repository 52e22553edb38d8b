//! What a file keeps when it is replaced, and when it is not replaced at all.

use std::fs;

use rstest::rstest;

use crate::project::{PURVIEW, Project};
use crate::sample_maps::{valid_map, with_map};

const VALID: &str = "nothing main() { }\n";
const FIXABLE: &str = "Local spare\nNPrint(1)\n";

fn protect(project: &Project, name: &str) {
    let mut permissions = fs::metadata(project.path(name)).expect("a file").permissions();
    permissions.set_readonly(true);
    fs::set_permissions(project.path(name), permissions).expect("a file of our own");
}

fn link(project: &Project, name: &str, other: &str) {
    fs::hard_link(project.path(name), project.path(other)).expect("a link");
}

#[test]
fn a_read_only_file_is_refused_and_the_others_are_fixed() {
    let project = with_map(&valid_map());
    for name in ["a.hws", "b.hws"] {
        project.write(name, FIXABLE.as_bytes());
    }
    protect(&project, "a.hws");
    protect(&project, "a.w3x");
    project.run("compile a.w3x -o a.hws").exits(2).says("`a.hws`: it is read-only");
    project.run("check a.hws b.hws --fix").exits(2).says("`a.hws`: it is read-only");
    assert_eq!([project.read("a.hws"), project.read("b.hws")], [FIXABLE, "NPrint(1)\n"]);
    project.run("compile a.w3x -o a.w3x").exits(2).says("read-only");
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 3);
}

#[rstest]
fn a_file_keeps_its_hard_links(#[values(1, 5000)] old_length: usize) {
    let old = "x".repeat(old_length);
    let project = Project::with(&[("a.cj", VALID), ("out.j", &old), ("a.hws", FIXABLE)]);
    link(&project, "out.j", "twin.j");
    link(&project, "a.hws", "twin.hws");
    project.run("compile a.cj -o out.j").exits(0);
    project.run("check a.hws --fix").exits(0);
    assert_eq!(project.read("twin.j"), project.run("compile a.cj").text());
    assert_eq!(project.read("twin.hws"), "NPrint(1)\n");
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 5);
}

#[test]
fn a_source_is_not_overwritten_through_a_hard_link() {
    let project = with_map(&valid_map());
    project.write("a.cj", VALID.as_bytes());
    link(&project, "a.cj", "out.j");
    project.run("compile a.cj -o out.j").exits(2).says("would be overwritten");
    link(&project, "a.w3x", "a.w3x.bak");
    project.run("compile a.w3x -o a.w3x").exits(0);
    assert_eq!(fs::read(project.path("a.w3x.bak")).unwrap(), valid_map());
}

#[test]
fn concurrent_builds_leave_the_source_in_the_backup() {
    for _ in 0..10 {
        let project = with_map(&valid_map());
        let builds = [(); 4].map(|()| project.start(PURVIEW, "compile a.w3x -o a.w3x"));
        assert_eq!(builds.map(|mut it| it.wait().unwrap().code()), [Some(0); 4]);
        assert_eq!(fs::read(project.path("a.w3x.bak")).unwrap(), valid_map());
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;

    #[test]
    fn a_dangling_link_gets_its_target() {
        let project = Project::with(&[("a.cj", VALID), ("build/other.j", "")]);
        symlink("new.j", project.path("build/out.j")).unwrap();
        project.run("compile a.cj -o build/out.j").exits(0);
        assert!(project.path("build/out.j").is_symlink());
        assert!(project.read("build/new.j").contains("function main"));
        symlink("loop.j", project.path("loop.j")).unwrap();
        project.run("compile a.cj -o loop.j").exits(2).says("too many levels of symbolic links");
    }

    /// Only root can change a file's owner. For other users this checks the mode.
    #[test]
    fn a_file_keeps_its_owner_and_mode_and_its_backup_is_as_private() {
        let project = with_map(&valid_map());
        let _ = chown(project.path("a.w3x"), Some(4321), Some(4321));
        fs::set_permissions(project.path("a.w3x"), fs::Permissions::from_mode(0o640)).unwrap();
        let rights =
            |name| fs::metadata(project.path(name)).map(|it| (it.mode(), it.uid(), it.gid()));
        let before = rights("a.w3x").unwrap();
        project.run("compile a.w3x -o a.w3x").exits(0);
        assert_eq!((rights("a.w3x").unwrap(), rights("a.w3x.bak").unwrap().0), (before, before.0));
    }
}
