//! Having a test here also makes `cargo test` build the binary that the workspace's tests run.

#[test]
fn the_version_is_the_packages() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_recwalk"))
        .arg("--version")
        .output()
        .unwrap();
    assert_eq!(output.stdout, concat!("recwalk ", env!("CARGO_PKG_VERSION"), "\n").as_bytes());
}
