//! A throwaway PostgreSQL server on loopback, from the system's own programs.

use std::fs::{self, File};
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{env, thread};

use alloy::signers::local::PrivateKeySigner;
use tempfile::TempDir;

use crate::error::{Error, Result, at};
use crate::process::{POLL_INTERVAL, tethered};

/// With the value `postgres`, tests use PostgreSQL and not SQLite.
const TEST_DATABASE: &str = "HOLDFAST_TEST_DATABASE";
/// Debian keeps each version's programs here, off the `PATH`.
const DEBIAN_VERSIONS: &str = "/usr/lib/postgresql";
/// PostgreSQL refuses to run as root.
const NOBODY: u32 = 65_534;
const START_TIMEOUT: Duration = Duration::from_secs(120);
/// Outlasts the watchdog's signal, to delete the folder `$0` once the server has stopped.
const THEN_DELETE: &str = r#"trap : TERM; "$@"; rm -rf "$0""#;

/// A new, empty database for one test: a file in `folder`, or with `HOLDFAST_TEST_DATABASE=postgres` the URL
/// of a database on a server that lasts as long as this process.
pub fn test_database(folder: &Path) -> Result<String> {
    static SHARED: Mutex<Option<Postgres>> = Mutex::new(None);
    match env::var(TEST_DATABASE).unwrap_or_default().as_str() {
        "" | "sqlite" => Ok(folder.join("holdfast.sqlite").display().to_string()),
        "postgres" => {
            let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
            let server = shared.take().map_or_else(|| Postgres::launch(true), Ok)?;
            shared.insert(server).create_database()
        }
        other => Err(Error::Postgres(format!("{TEST_DATABASE} is sqlite or postgres, not {other}"))),
    }
}

/// Dropping it stops the server and deletes its data. Its methods block.
pub struct Postgres {
    server: Option<Child>,
    programs: PathBuf,
    port: u16,
    password: String,
    databases: AtomicU64,
    /// Such a one is never dropped or restarted, and does not sync its commits.
    is_shared: bool,
    runs_as_nobody: bool,
    folder: TempDir,
}

impl Postgres {
    pub fn start() -> Result<Self> {
        Self::launch(false)
    }

    fn launch(is_shared: bool) -> Result<Self> {
        let folder = TempDir::with_prefix("holdfast-postgres-").map_err(at(&env::temp_dir()))?;
        let path = folder.path().to_owned();
        let runs_as_nobody = fs::metadata(&path).map_err(at(&path))?.uid() == 0;
        if runs_as_nobody {
            chown(&path, Some(NOBODY), Some(NOBODY)).map_err(at(&path))?;
        }
        let mut postgres = Self {
            server: None,
            programs: programs()?,
            port: 0,
            password: format!("{:x}", PrivateKeySigner::random().to_bytes()),
            databases: AtomicU64::new(0),
            is_shared,
            runs_as_nobody,
            folder,
        };
        let password_file = path.join("password");
        fs::write(&password_file, &postgres.password).map_err(at(&path))?;
        if runs_as_nobody {
            chown(&password_file, Some(NOBODY), Some(NOBODY)).map_err(at(&path))?;
        }
        let mut initdb = postgres.as_owner(Command::new(postgres.programs.join("initdb")));
        // Unoptimised, the client's side of SCRAM would slow every connection.
        initdb.args(["--pgdata=data", "--username=holdfast", "--pwfile=password", "--auth=password"]);
        run(initdb.args(["--locale=C", "--encoding=UTF8", "--no-sync"]))?;
        fs::remove_file(password_file).map_err(at(&path))?;

        let free = TcpListener::bind("127.0.0.1:0").and_then(|listener| listener.local_addr());
        postgres.port = free.map_err(|error| Error::Postgres(error.to_string()))?.port();
        postgres.resume()?;
        Ok(postgres)
    }

    /// Gives its URL.
    pub fn create_database(&self) -> Result<String> {
        let name = format!("holdfast_{}", self.databases.fetch_add(1, Ordering::Relaxed));
        let mut createdb = postgres_program("createdb")?;
        run(createdb.arg("--maintenance-db").arg(self.url("postgres")).arg(&name))?;
        Ok(self.url(&name))
    }

    /// Stops it with no checkpoint and no goodbye, so that it must recover as after a crash.
    pub fn crash(&mut self) -> Result<()> {
        let Some(mut server) = self.server.take() else { return Ok(()) };
        let mut stop = self.as_owner(Command::new(self.programs.join("pg_ctl")));
        let stopped = run(stop.args(["stop", "--pgdata=data", "--mode=immediate", "--no-wait"]));
        server.wait().map_err(at(self.folder.path()))?;
        stopped
    }

    /// Starts it again, on the same port.
    pub fn resume(&mut self) -> Result<()> {
        let log_path = self.folder.path().join("log");
        let log = File::create(&log_path).map_err(at(&log_path))?;
        let mut command = self.as_owner(tethered("env"));
        if self.is_shared {
            command.args(["/bin/sh", "-c", THEN_DELETE]).arg(self.folder.path());
        }
        command.arg(self.programs.join("postgres")).args(["-D", "data", "-h", "127.0.0.1", "-k", ""]);
        command.args(["-p", &self.port.to_string(), "-N", "400"]).args(self.is_shared.then_some("-F"));
        command.stdout(log.try_clone().map_err(at(&log_path))?).stderr(log);
        let server = self.server.insert(command.spawn().map_err(at(&self.programs))?);

        let started = Instant::now();
        loop {
            let output = fs::read_to_string(&log_path).map_err(at(&log_path))?;
            if output.contains("ready to accept connections") {
                return Ok(());
            }
            if !matches!(server.try_wait(), Ok(None)) || started.elapsed() > START_TIMEOUT {
                return Err(Error::Postgres(output.trim().to_owned()));
            }
            thread::sleep(POLL_INTERVAL);
        }
    }

    fn url(&self, database: &str) -> String {
        format!("postgres://holdfast:{}@127.0.0.1:{}/{database}", self.password, self.port)
    }

    fn as_owner(&self, mut command: Command) -> Command {
        command.current_dir(self.folder.path());
        if self.runs_as_nobody {
            command.uid(NOBODY).gid(NOBODY);
        }
        command
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        if let Err(error) = self.crash() {
            tracing::warn!(%error, "cannot stop PostgreSQL");
        }
    }
}

/// One of PostgreSQL's own programs, such as `pg_restore`.
pub fn postgres_program(name: &str) -> Result<Command> {
    Ok(Command::new(programs()?.join(name)))
}

fn programs() -> Result<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let versions = fs::read_dir(DEBIAN_VERSIONS).into_iter().flatten().flatten();
    let newest = versions.map(|version| version.path().join("bin")).max();
    let has_all =
        |folder: &PathBuf| ["initdb", "createdb", "pg_dump"].iter().all(|name| folder.join(name).is_file());
    (env::split_paths(&path).chain(newest).find(has_all))
        .ok_or_else(|| Error::Postgres("it is not installed: on Debian, the package is postgresql".into()))
}

fn run(command: &mut Command) -> Result<()> {
    let output = command.output().map_err(at(Path::new(command.get_program())))?;
    let complaint = || Error::Postgres(String::from_utf8_lossy(&output.stderr).trim().to_owned());
    output.status.success().then_some(()).ok_or_else(complaint)
}
