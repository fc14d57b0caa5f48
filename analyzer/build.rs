//! Indexes `interfaces/`, so that the program finds a unit without reading any other.

use std::error::Error;
use std::fmt::Write;
use std::ops::Range;
use std::path::Path;
use std::{env, fs};

const HEADING: &str = "-- unit ";
const EXPORT: &str = "-- export ";
const COMPLETE: &str = "{-# COMPLETE ";

struct Unit {
    name: String,
    /// `exposed`, `hidden` or `instances`.
    kind: String,
    file: usize,
    exports: Range<usize>,
    end: usize,
    /// The unqualified names in its COMPLETE pragmas.
    set_members: Vec<String>,
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=interfaces");
    let mut packages = Vec::new();
    for entry in fs::read_dir("interfaces")? {
        packages.extend(entry?.file_name().to_string_lossy().strip_suffix(".txt").map(str::to_owned));
    }
    packages.sort();

    let mut units = Vec::new();
    let mut code = format!("static FILES: [File; {}] = [\n", packages.len());
    for (file, package) in packages.iter().enumerate() {
        units.extend(split(file, &fs::read_to_string(format!("interfaces/{package}.txt"))?));
        let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/interfaces/{package}.txt\")");
        writeln!(code, "File {{ package: {package:?}, text: include_str!({path}) }},")?;
    }

    units.sort_by(|left, right| left.key().cmp(&right.key()));
    if let Some(pair) = units.windows(2).find(|pair| pair[0].key() == pair[1].key()) {
        return Err(format!("two built-in units are named {}", pair[0].name).into());
    }
    writeln!(code, "];\nstatic UNITS: [Unit; {}] = [", units.len())?;
    for Unit { name, kind, file, exports, end, .. } in &units {
        let (exposed, start, source) = (kind == "exposed", exports.start, exports.end);
        let offsets = format!("exports: {start}, source: {source}, end: {end}");
        writeln!(code, "Unit {{ name: {name:?}, exposed: {exposed}, file: {file}, {offsets} }},")?;
    }
    writeln!(code, "];\nconst MODULE_COUNT: usize = {};", units.partition_point(Unit::is_module))?;

    let numbered = units.iter().enumerate();
    let mut members: Vec<(&String, usize)> =
        numbered.flat_map(|(id, unit)| unit.set_members.iter().map(move |name| (name, id))).collect();
    members.sort();
    members.dedup();
    writeln!(code, "static SET_MEMBERS: [(&str, u32); {}] = {members:?};", members.len())?;

    let version = fs::read_to_string("interfaces/GHC_VERSION")?;
    writeln!(code, "const VERSION: [u32; 3] = [{}];", version.trim().replace('.', ", "))?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("builtin_index.rs"), code)?)
}

fn split(file: usize, text: &str) -> Vec<Unit> {
    let mut units: Vec<Unit> = Vec::new();
    let mut end = 0;
    for line in text.split_inclusive('\n') {
        end += line.len();
        if let Some((kind, name)) = line.strip_prefix(HEADING).and_then(|rest| rest.trim_end().split_once(' ')) {
            units.push(Unit {
                name: name.to_owned(),
                kind: kind.to_owned(),
                file,
                exports: end..end,
                end,
                set_members: Vec::new(),
            });
        } else if let Some(unit) = units.last_mut() {
            unit.end = end;
            if line.starts_with(EXPORT) {
                unit.exports.end = end;
            } else if let Some(members) = line.strip_prefix(COMPLETE) {
                let members = members.split([',', ' ']).take_while(|word| !["::", "#-}"].contains(&word.trim_end()));
                let unqualified = members.filter_map(|member| member.trim_matches(['(', ')']).rsplit('.').next());
                unit.set_members.extend(unqualified.filter(|name| !name.is_empty()).map(str::to_owned));
            }
        }
    }
    units
}

impl Unit {
    fn is_module(&self) -> bool {
        self.kind != "instances"
    }

    /// Modules come first.
    fn key(&self) -> (bool, &str) {
        (!self.is_module(), &self.name)
    }
}
