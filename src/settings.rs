pub struct Folders;
impl Folders {
    pub fn of_user() -> Folders {
        Folders
    }
}
pub struct Settings {
    pub limits: crate::limits::Limits,
    pub ascii: bool,
}
impl Settings {
    pub fn load(_: Folders) -> Settings {
        Settings { limits: Default::default(), ascii: false }
    }
    pub fn choose_theme(&mut self, _: &str) -> Result<(), String> {
        Ok(())
    }
}
pub fn timeout(s: f64) -> Option<std::time::Duration> {
    std::time::Duration::try_from_secs_f64(s).ok().filter(|d| !d.is_zero())
}
