//! Tells Cargo about the folders that the library embeds.

fn main() {
    for folder in ["emitters", "grammars", "kernels", "scenes", "shaders"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
