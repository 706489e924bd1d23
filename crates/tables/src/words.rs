//! What the words of headers and labels mean, and how a user's text is shown.

use unicode_normalization::UnicodeNormalization;

pub const MONTHS: &str =
    "january february march april may june july august september october november december";

/// Headers that name a time, and those that name a count of rows.
const TIMES: &str = "date datetime timestamp stamp time year yr yyyy yyyymm yyyymmdd quarter month week day \
    hour epoch period step datum jahr année fecha";
const COUNTERS: &str = "index idx id row sample";

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

/// The number of the month that a word in lower case names.
pub fn month(word: &str) -> Option<i64> {
    let names = |name: &str| word.len() >= 3 && name.starts_with(word);
    MONTHS.split(' ').position(names).map(|k| k as i64 + 1)
}

/// Whether `name` is that of a time or an index. In the first column its first word is enough.
pub fn names_time(name: &str, column: usize) -> bool {
    let lower = name.to_lowercase();
    let word = lower.split([' ', '(', '[']).next().unwrap_or("");
    let is_known = |word: &str| is_among(word, TIMES) || is_among(word, COUNTERS);
    is_known(&lower)
        || names_age(name)
        || (column == 0 && (is_known(word) || is_among(word, "t n k i")))
}

pub fn names_counter(name: &str) -> bool {
    is_among(&name.to_lowercase(), COUNTERS)
}

/// Whether a header or a label counts back from the present, as "Age (yr BP)" and "500 BC" do. "BP" alone is
/// a blood pressure, and "BC" a province.
pub fn names_age(text: &str) -> bool {
    let lower = text.to_lowercase().replace(['.', '\''], "").replace("before present", "bp");
    let says =
        |list: &str| lower.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, list));
    let has_unit =
        says("age yr yrs year years ka kyr cal time") || lower.starts_with(char::is_numeric);
    says("ago kya mya ybp yrbp yrsbp calbp calyrbp kabp kyrbp agebp")
        || lower.contains("b2k")
        || (has_unit && says("bp bc bce"))
        || (says("age") && says("ka kyr ma myr"))
}

/// What names share that differ only in their case, a full stop at the end, or their form in Unicode.
pub fn spelling(name: &str) -> String {
    /// In codes and units this short, such as m and M, the case matters.
    const SHORT: usize = 2;
    let name: String = if name.is_ascii() { name.into() } else { name.nfkc().collect() };
    let name = name.trim_end_matches('.');
    if name.chars().count() > SHORT { name.to_lowercase() } else { name.into() }
}

/// Text from the file without the control characters that a terminal or an SVG reader would act on.
/// Long text is cut, and ends in an ellipsis.
pub fn printable(text: &str) -> String {
    const LONGEST: usize = 120;
    let acts = |c: char| {
        c.is_control()
            || matches!(c, '\u{fffe}' | '\u{ffff}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let cut = text.chars().nth(LONGEST).map(|_| '…');
    text.chars().take(LONGEST).map(|c| if acts(c) { ' ' } else { c }).chain(cut).collect()
}

#[test]
fn text_is_made_harmless() {
    assert_eq!(printable("a\x1b[2J\u{9b}\u{2067}"), "a [2J  ");
    assert!(printable(&"x".repeat(121)).ends_with("x…"));
}
