mod built_in;
mod file;
mod versions;
