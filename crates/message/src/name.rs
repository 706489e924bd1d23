//! The names of all options, so that a misspelt one does not compile.

macro_rules! names {
    ($($variant:ident $text:literal),* $(,)?) => {
        /// The name of an option.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Name {
            $(#[doc = concat!("`", $text, "`.")] $variant),*
        }

        impl Name {
            /// With hyphens between its words.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text),*
                }
            }
        }
    };
}

names! {
    About "about", Across "across", AllColumns "all-columns", AmplitudeOnly "amplitude-only",
    At "at", Block "block", BySeries "by-series", Column "column", Decimal "decimal",
    Detrend "detrend", Digits "digits", Drift "drift", DropMissing "drop-missing", Each "each",
    EachSeason "each-season", Ell "ell", Enclose "enclose", End "end", Estimate "estimate",
    Exact "exact", Expect "expect", File "file", Files "files", Formula "formula", From "from",
    Function "function", Grid "grid", Groups "groups", Guess "guess", Index "index",
    Inverse "inverse", Jumps "jumps", KeepMarkers "keep-markers", KeepOrder "keep-order", Law "law",
    Let "let", Limit "limit", Log "log", Lower "lower", M "m", Missing "missing", Moments "moments",
    Name "name", Names "names", Null "null", Only "only", Out "out", Partial "partial",
    Paths "paths", Period "period", Plot "plot", Quantiles "quantiles", Rank "rank",
    Reverse "reverse", Row "row", Sampler "sampler", Samples "samples", Seed "seed",
    Separator "separator", Shard "shard", Sheet "sheet", Skip "skip", SmallR "small-r", Sort "sort",
    Steps "steps", Table "table", Terms "terms", Threads "threads", Time "time", To "to",
    Variable "variable", Walk "walk", Where "where", X "x",
}
