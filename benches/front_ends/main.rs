//! How fast each front end reads and resolves a program, on one core.
//!
//! ```text
//! taskset -c 0 cargo bench --bench front_ends -- FOLDER...
//! ```
//!
//! Each source file below the folders is checked as a program, from memory. A file that it
//! includes counts as often as it is read. Generated Anvil programs are always included.
//!
//! The front end and the resolver are timed alone, and then the library's `check` around them,
//! which hands each program to another thread. As a baseline, the same run times a scan of those
//! bytes that only splits them into words.

mod anvil;

use std::collections::HashSet;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};

use purview::{ALL_WARNINGS, Language, Level, Loader, Options, SourceFile};
use purview_frontend::{Analysis, Mode, Request, STACK_BYTES};
use rayon::{ThreadPool, ThreadPoolBuilder};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const ROUNDS: usize = 7;

/// A few short files are checked again and again, so that one pause does not decide a round.
const MIN_ROUND_DURATION: Duration = Duration::from_millis(300);

/// The files of one program, as its includes asked for them.
struct Workload {
    main: SourceFile,
    loads: Vec<Option<SourceFile>>,
}

struct Recorder<'a> {
    files: &'a [SourceFile],
    loads: Vec<Option<SourceFile>>,
}

struct Replay<'a>(std::slice::Iter<'a, Option<SourceFile>>);

fn main() -> io::Result<()> {
    let folders = std::env::args().skip(1).filter(|it| it != "--bench");
    let mut files = anvil::programs();
    for file in &files {
        let report = purview::check(file.clone(), &mut Vec::new(), &without_warnings());
        assert_eq!(report.diagnostics().len(), 0, "{}", report.render(false));
    }
    for entry in folders.flat_map(|it| walkdir::WalkDir::new(it).sort_by_file_name()) {
        let path = entry?.into_path();
        if path.is_file() && Language::of_file(&path).is_some() {
            files.push(SourceFile::new(path.to_string_lossy(), fs::read(&path)?));
        }
    }
    let pool = ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_BYTES).build();
    let pool = pool.map_err(io::Error::other)?;
    for language in Language::all().filter(|it| *it != Language::Cjass) {
        let record = |main: &SourceFile| {
            let mut recorder = Recorder { files: &files, loads: Vec::new() };
            purview::check(main.clone(), &mut recorder, &Options::default());
            Workload { main: main.clone(), loads: recorder.loads }
        };
        let mains = files.iter().filter(|it| Language::of_file(&it.name) == Some(language));
        let workloads: Vec<Workload> = mains.map(record).collect();
        if !workloads.is_empty() {
            measure(language, &workloads, &pool);
        }
    }
    Ok(())
}

fn measure(language: Language, workloads: &[Workload], pool: &ThreadPool) {
    let texts: Vec<&[u8]> = workloads.iter().flat_map(Workload::texts).collect();
    let megabytes = texts.iter().map(|it| it.len()).sum::<usize>() as f64 / 1e6;
    let alone = pool.install(|| {
        median_seconds(|| {
            workloads.iter().for_each(|it| _ = black_box(read_and_resolve(language, it)))
        })
    });
    let [check, with_warnings] = [without_warnings(), Options::default()].map(|options| {
        median_seconds(|| {
            for Workload { main, loads } in workloads {
                black_box(purview::check(main.clone(), &mut Replay(loads.iter()), &options));
            }
        })
    });
    let scan = median_seconds(|| {
        for text in &texts {
            black_box(
                text.split(|it| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).count(),
            );
        }
    });
    let [count, ratio] = [workloads.len() as f64, alone / scan];
    let [alone, check, with_warnings] = [alone, check, with_warnings].map(|it| megabytes / it);
    println!(
        "{language:10} {count:4} programs {megabytes:6.2} MB {alone:5.1} MB/s, {ratio:3.0} times the \
         scan; check {check:5.1} MB/s, with warnings {with_warnings:5.1} MB/s"
    );
}

fn read_and_resolve(language: Language, Workload { main, loads }: &Workload) -> Analysis {
    let policy = purview_spec::policies::named(language.name()).expect("it has a policy");
    (language.front_end().analyze)(Request {
        main: main.clone(),
        loader: &mut Replay(loads.iter()),
        mode: Mode::Check,
        defines: &[],
        policy,
        own_policy: policy,
        lints: &[],
        language_options: &(),
    })
}

fn without_warnings() -> Options {
    let mut options = Options::default();
    options.levels.push((ALL_WARNINGS.into(), Level::Off));
    options
}

fn median_seconds(work: impl Fn()) -> f64 {
    let mut seconds = [(); ROUNDS].map(|()| {
        let (start, mut iterations) = (Instant::now(), 0.0);
        while start.elapsed() < MIN_ROUND_DURATION {
            work();
            iterations += 1.0;
        }
        start.elapsed().as_secs_f64() / iterations
    });
    seconds.sort_by(f64::total_cmp);
    seconds[ROUNDS / 2]
}

impl Workload {
    fn texts(&self) -> impl Iterator<Item = &[u8]> {
        let mut seen = HashSet::new();
        let files = std::iter::once(&self.main).chain(self.loads.iter().flatten());
        files.filter(move |it| seen.insert(&it.name)).map(|it| it.bytes.as_slice())
    }
}

impl Loader for Recorder<'_> {
    /// Looks in the including file's folder first, and then in any folder.
    fn load(&mut self, path: &str, from: &str) -> io::Result<Option<SourceFile>> {
        let path = PathBuf::from(path.replace('\\', "/").to_lowercase());
        let mut beside = PathBuf::from(from.to_lowercase());
        beside.pop();
        for part in &path {
            if part == ".." { _ = beside.pop() } else { beside.push(part) }
        }
        let find = |end: &Path| {
            self.files.iter().find(|it| Path::new(&it.name.to_lowercase()).ends_with(end))
        };
        let found = find(&beside).or_else(|| find(&path)).cloned();
        self.loads.push(found.clone());
        Ok(found)
    }
}

impl Loader for Replay<'_> {
    fn load(&mut self, _: &str, _: &str) -> io::Result<Option<SourceFile>> {
        Ok(self.0.next().cloned().flatten())
    }
}
