mod built_in;
mod file;
