//! The GHC options that bear on preprocessing.

/// The extension that an option switches, as after `-X`.
pub(super) fn extension_of(option: &str) -> Option<&str> {
    match option {
        "-cpp" => Some("CPP"),
        "-fglasgow-exts" => Some("GlasgowExts"),
        _ => option.strip_prefix("-X").filter(|name| !name.is_empty()),
    }
}

/// The plugins that some options load, in order.
pub fn plugins<'f>(options: impl Iterator<Item = &'f String>) -> Vec<&'f str> {
    let (mut plugins, mut options) = (Vec::new(), options.map(String::as_str));
    while let Some(option) = options.next() {
        match option {
            "-fplugin" => plugins.extend(options.next()),
            "-fclear-plugins" => plugins.clear(),
            _ => plugins.extend(option.strip_prefix("-fplugin=")),
        }
    }
    plugins
}

const FOLDER_FLAGS: [&str; 4] = ["-I", "-iquote", "-isystem", "-idirafter"];
const FILE_FLAGS: [&str; 3] = ["-include", "--include", "-imacros"];

#[derive(Clone, Copy, Debug)]
pub(super) enum CppFlag<'f> {
    Define(&'f str),
    Undefine(&'f str),
    IncludeFolder(&'f str),
    /// A file that is read before the first line.
    Include(&'f str),
}

#[derive(Debug, Default)]
pub(super) struct Flags<'f> {
    pub cpp: Vec<CppFlag<'f>>,
    /// `-pgmP`, which stands in for the C preprocessor.
    pub cpp_program: Option<&'f str>,
    /// The preprocessor is cpphs, in a mode in which `##` pastes and `#x` makes a string.
    pub has_hashes: bool,
    /// `-pgmL`, which stands in for GHC's handling of literate files.
    pub literate_program: Option<&'f str>,
    /// `-pgmF`, when `-F` switches it on.
    pub filter_program: Option<&'f str>,
}

impl<'f> Flags<'f> {
    pub fn parse(options: impl Iterator<Item = &'f String>) -> Flags<'f> {
        let mut flags = Flags::default();
        let mut runs_filter = false;
        let mut for_cpp = vec![];
        let mut options = options.map(String::as_str);
        while let Some(option) = options.next() {
            if option == "-F" {
                runs_filter = true;
            } else if let Some(program) = argument("-pgmF", option, &mut options) {
                flags.filter_program = Some(program);
            } else if let Some(program) = argument("-pgmL", option, &mut options) {
                flags.literate_program = Some(program);
            } else if let Some(program) = argument("-pgmP", option, &mut options) {
                flags.cpp_program = Some(program);
            } else if let Some(passed) = argument("-optP", option, &mut options) {
                match passed.strip_prefix("-Wp,") {
                    Some(list) => for_cpp.extend(list.split(',')),
                    None => for_cpp.push(passed),
                }
            } else if matches!(option.get(..2), Some("-D" | "-U" | "-I")) {
                for_cpp.push(option);
            }
        }
        flags.filter_program = flags.filter_program.filter(|_| runs_filter);

        let program = flags.cpp_program.unwrap_or_default();
        let has = |flag: &str| for_cpp.contains(&flag) || program.split(' ').any(|word| word == flag);
        flags.has_hashes = program.contains("cpphs") && (has("--hashes") || has("--cpp") && !has("-traditional"));

        let mut for_cpp = for_cpp.into_iter();
        while let Some(option) = for_cpp.next() {
            let mut value = |flag: &str| argument(flag, option, &mut for_cpp);
            flags.cpp.extend(
                (value("-D").map(CppFlag::Define))
                    .or_else(|| value("-U").map(CppFlag::Undefine))
                    .or_else(|| FOLDER_FLAGS.into_iter().find_map(&mut value).map(CppFlag::IncludeFolder))
                    .or_else(|| FILE_FLAGS.into_iter().find_map(&mut value).map(CppFlag::Include)),
            );
        }
        flags
    }
}

/// The argument of `flag`, whether it is attached, follows `=`, or is the next word.
fn argument<'f>(flag: &str, option: &'f str, rest: &mut impl Iterator<Item = &'f str>) -> Option<&'f str> {
    match option.strip_prefix(flag)? {
        "" => rest.next(),
        attached => Some(attached.strip_prefix('=').unwrap_or(attached)),
    }
}
