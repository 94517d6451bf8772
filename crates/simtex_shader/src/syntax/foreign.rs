//! Names the cause when text is not WGSL at all: another language, or a word processor's characters.

use super::lexer::{Token, Tokens, tokenize};
use crate::error::{ShaderError, Source};

const HLSL_WORDS: &str = "float2 float3 float4 half4 fixed4 float4x4 cbuffer Texture2D SamplerState SV_Target \
                          SV_POSITION CGPROGRAM HLSLPROGRAM SubShader tex2D";
const GLSL_WORDS: &str = "gl_FragColor gl_FragCoord gl_Position mainImage highp mediump sampler2D void";

pub(super) fn check(source: &Source, tokens: &[Token]) -> Result<(), ShaderError> {
    if let Some((token, language)) = other_language(tokens) {
        return Err(source
            .error(token.span(), format!("this looks like {language}, and simtex shaders are WGSL"))
            .note("a pass is `@fragment fn name(in: Fragment) -> @location(0) vec4f { ... }`"));
    }
    for (index, token) in tokens.iter().enumerate() {
        let message = match token.text {
            "/*" => "this comment is never closed; end it with `*/`",
            "“" | "”" | "„" | "‘" | "’" => {
                "curly quotes, as a word processor writes them, are not WGSL"
            }
            "\"" | "'" => "WGSL has no strings; to use another file, write `import package::file::name;`",
            "−" | "–" | "—" => "this is a typographic dash; write a plain `-`",
            "\u{a0}" | "\u{202f}" => "this is a non-breaking space, as web pages have; write a plain space",
            "\u{200b}" | "\u{feff}" => "there is an invisible zero-width space here; delete it",
            "#" if matches!(tokens.text(index + 1), "import" | "include") => {
                "WGSL has no preprocessor; to use another file, write `import package::file::name;`"
            }
            "#" => {
                "WGSL has no preprocessor, as GLSL and HLSL have; for `#define`, write `const name = ...;`"
            }
            _ => continue,
        };
        return Err(source.error(token.span(), message));
    }
    Ok(())
}

/// Advice on a `0,5` in `text`, for an error that it may be the cause of.
pub(crate) fn decimal_comma(text: &str) -> Option<String> {
    let is_digit = |c: char| c.is_ascii_digit();
    tokenize(text).windows(3).find_map(|tokens| {
        let [whole, ",", fraction] = [0, 1, 2].map(|index| tokens.text(index)) else { return None };
        let is_tight = tokens[0].end() + 1 == tokens[2].start;
        (is_tight && whole.chars().all(is_digit) && fraction.starts_with(is_digit) && !fraction.contains('.'))
            .then(|| format!("if `{whole},{fraction}` has a decimal comma, write `{whole}.{fraction}`"))
    })
}

/// WGSL may use any of the telltale words as a name, but only WGSL has `fn` or `alias`, or a name
/// straight after `const` and before `=` or `:`.
fn other_language<'a>(tokens: &'a [Token<'a>]) -> Option<(&'a Token<'a>, &'static str)> {
    let is_wgsl = |index| match tokens.text(index) {
        "fn" | "alias" | "import" | "@" => true,
        "const" | "var" => matches!(tokens.text(index + 2), "=" | ":"),
        _ => false,
    };
    if (0..tokens.len()).any(is_wgsl) {
        return None;
    }
    if tokens.text(0) == "#" && tokens.text(1) == "version" {
        return Some((&tokens[0], "GLSL"));
    }
    [(HLSL_WORDS, "HLSL"), (GLSL_WORDS, "GLSL")].into_iter().find_map(|(words, language)| {
        let words: Vec<&str> = words.split(' ').collect();
        Some((tokens.iter().find(|token| words.contains(&token.text))?, language))
    })
}
