//! Prints `openapi.json`. `cargo xtask generate` runs it.

fn main() -> Result<(), serde_json::Error> {
    print!("{}", holdfast_server::openapi_json()?);
    Ok(())
}
