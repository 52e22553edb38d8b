//! Compiles generated programs of one size and of ten times that size, and prints the ratios.
//!
//! ```text
//! cargo bench --bench scaling -- [API_FILE...]
//! cargo bench --bench scaling -- --pair SMALL LARGE [FLAG...]
//! ```
//!
//! The second form takes two given programs, and compiles them with the flags.
//!
//! The first also times a file of 500 lines. Only that one is compiled with the API files, since their
//! fixed cost would make the ratios look better than they are.

mod process;

use std::error::Error;
use std::fs;

use self::process::{PURVIEW, Samples};

const ROUNDS: usize = 9;
const SMALL_FILE_ROUNDS: usize = 21;
/// The length of what [`system`] writes.
const SYSTEM_LINES: usize = 25;

/// What grows, its smaller count, and the program for a count.
type Workload = (&'static str, usize, fn(usize) -> String);

const WORKLOADS: [Workload; 7] = [
    ("lines", 100_000, whole_program),
    ("lines of Zinc", 100_000, zinc_libraries),
    ("functions in one Zinc library", 10_000, zinc_functions),
    ("locals in one function", 10_000, locals),
    ("flushed locals in one function", 2_000, flushed_locals),
    ("defines", 10_000, defines),
    ("libraries", 5_000, libraries),
];

fn main() -> Result<(), Box<dyn Error>> {
    let scratch = tempfile::tempdir()?;
    let [small, large, output] = ["small.j", "large.j", "out.j"]
        .map(|name| scratch.path().join(name).to_string_lossy().into_owned());
    let compile = |input| vec![PURVIEW, "compile", input, "-o", &output];

    let arguments = process::arguments();
    if let [flag, small, large, flags @ ..] = arguments.as_slice()
        && flag == "--pair"
    {
        let flags = Vec::from_iter(flags.iter().map(String::as_str));
        return compare(small, [small, large].map(|it| [compile(it), flags.clone()].concat()));
    }

    for (what, count, program) in WORKLOADS {
        fs::write(&small, program(count))?;
        fs::write(&large, program(count * 10))?;
        compare(&format!("{count:>6} {what}"), [compile(&small), compile(&large)])?;
    }

    let (api, text) = (&arguments, whole_program(500));
    fs::write(&small, &text)?;
    let mut command = compile(&small);
    command.extend(api.iter().flat_map(|file| ["--api", file]));
    let mut samples = Samples::default();
    (0..SMALL_FILE_ROUNDS).try_for_each(|_| samples.measure(&command))?;
    let (lines, milliseconds) = (text.lines().count(), samples.median_seconds() * 1e3);
    println!("{lines:>6} lines with {} API files: {milliseconds:.1} ms", api.len());
    Ok(())
}

fn compare(what: &str, [small, large]: [Vec<&str>; 2]) -> Result<(), Box<dyn Error>> {
    // The runs are interleaved, so that all see the same system load.
    let (mut once, mut tenfold) = (Samples::default(), Samples::default());
    for _ in 0..ROUNDS {
        once.measure(&small)?;
        tenfold.measure(&large)?;
    }
    println!(
        "{what:<37} {:.3} s, {:>3.0} MB; tenfold: {:>4.1} times the time, {:>4.1} times the memory",
        once.median_seconds(),
        once.peak_megabytes,
        tenfold.median_seconds() / once.median_seconds(),
        tenfold.peak_megabytes / once.peak_megabytes,
    );
    Ok(())
}

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn whole_program(lines: usize) -> String {
    let head = "include \"cj_types.j\"\ndefine Twice(value) = ((value) * 2)\nint score = 0\n";
    format!("{head}{}void main() {{ Run0() }}\n", repeated(lines / SYSTEM_LINES, system))
}

fn system(number: usize) -> String {
    format!(
        "library System{number} {{
    private struct Counter {{
        int count = {number}
        void add(int amount) {{ .count += amount }}
    }}
    private int Weigh(unit target, int bonus) {{
        int weight = Twice(bonus + {number})
        if (target != null && weight > 10) {{
            real height = GetUnitY(target) + 0.5
            weight += R2I(height)
        }} else {{
            string text = \"light: \" + I2S(weight)
            weight = StringLength(text)
        }}
        return weight
    }}
    void Run{number}() {{
        Counter counter = Counter.create()
        for (int pass = 0; pass < 3; pass++) {{
            counter.add(Weigh(null, pass))
        }}
        score += counter.count
        counter.destroy()
    }}
}}
"
    )
}

/// The same code as [`whole_program`] has.
fn zinc_libraries(lines: usize) -> String {
    let system = |number| {
        format!(
            "library System{number} {{
    struct Counter {{
        integer count = {number};
        method add(integer amount) {{ count += amount; }}
    }}
    function Weigh(unit target, integer bonus) -> integer {{
        integer weight = (bonus + {number}) * 2;
        real height;
        string text;
        if (target != null && weight > 10) {{
            height = GetUnitY(target) + 0.5;
            weight += R2I(height);
        }} else {{ text = \"light: \" + I2S(weight); weight = StringLength(text); }}
        return weight;
    }}
    public function Run{number}() {{
        Counter counter = Counter.create();
        integer pass;
        for (0 <= pass < 3) {{
            counter.add(Weigh(null, pass));
        }}
        score += counter.count;
        counter.destroy();
    }}
}}
"
        )
    };
    let libraries = repeated(lines / SYSTEM_LINES, system);
    format!("integer score = 0\n//! zinc\n{libraries}//! endzinc\nnothing main() {{ Run0() }}\n")
}

fn zinc_functions(count: usize) -> String {
    let pair = |it| {
        format!(
            "integer n{it};\nfunction f{it}() -> code {{ return function() {{ n{it} = 1; }}; }}\n"
        )
    };
    format!("//! zinc\nlibrary All {{\n{}}}\n//! endzinc\n", repeated(count, pair))
}

/// Half of the locals are at function level, and half in blocks.
fn locals(count: usize) -> String {
    let pair = |it| {
        format!(
            "integer outer{it} = sum + {it}
if outer{it} > 5 {{ integer inner{it} = outer{it} * 2; sum += inner{it} }}\n"
        )
    };
    format!("nothing main() {{\ninteger sum = 0\n{}}}\n", repeated(count / 2, pair))
}

fn flushed_locals(count: usize) -> String {
    let local = |it| {
        format!("group crowd{it} = CreateGroup()\nif sum > {it} {{ DestroyGroup(crowd{it}) }}\n")
    };
    format!("nothing main() {{\ninteger sum = 0\n{}flush locals\n}}\n", repeated(count, local))
}

fn defines(count: usize) -> String {
    let define = |it| format!("define Plus{it}(value) = (value + {it})\n");
    let user = |it| format!("integer Use{it}(integer n) {{ return Plus{it}(n) }}\n");
    format!("{}{}nothing main() {{ }}\n", repeated(count, define), repeated(count, user))
}

/// Each library requires the next, and has the same private names as all others.
fn libraries(count: usize) -> String {
    let library = |it: usize| {
        let next = it + 1;
        format!(
            "library Link{it} initializer Init requires optional Link{next} {{
    private define START = {it}
    private integer value
    private nothing Init() {{ value = START }}
}}\n"
        )
    };
    format!("{}nothing main() {{ }}\n", repeated(count, library))
}
