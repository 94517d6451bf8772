//! Finds our name for a word that is misspelt, or spelt as Unity does.

use simtex_shader::text;

/// Our names, each with what Unity and the graphics APIs call the same thing.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("size", &["width", "height", "volumeDepth", "dimension", "updateZoneSize"]),
    ("format", &["colorFormat", "graphicsFormat"]),
    ("mips", &["useMipMap", "autoGenerateMips", "mipmaps"]),
    ("sampler", &["wrapMode", "filterMode", "anisoLevel", "wrap", "filter", "anisotropy"]),
    ("wrap", &["wrapMode", "addressMode"]),
    ("filter", &["filterMode"]),
    ("anisotropy", &["anisoLevel"]),
    ("init", &["initialization", "initializationMode", "initializationSource", "initializationColor"]),
    ("init", &["initializationTexture", "initializationMaterial"]),
    ("update", &["updateMode", "updatePeriod", "period", "steps"]),
    ("mode", &["initializationMode", "updateMode"]),
    ("color", &["initializationColor"]),
    ("texture", &["initializationTexture"]),
    ("material", &["initializationMaterial", "shader", "shaderPass", "params"]),
    ("period", &["updatePeriod"]),
    ("pass", &["shaderPass", "passIndex"]),
    ("zones", &["updateZones"]),
    ("zone_space", &["updateZoneSpace"]),
    ("wrap_zones", &["wrapUpdateZones"]),
    ("faces", &["cubemapFaceMask"]),
    ("center", &["updateZoneCenter"]),
    ("swap", &["needSwap"]),
    ("SetZones", &["SetUpdateZones", "ClearUpdateZones"]),
    ("SetParam", &["SetFloat", "SetInt", "SetVector", "SetColor", "SetMatrix"]),
    ("Copy", &["CopyTexture"]),
    ("D2", &["Tex2D", "Texture2D", "2D"]),
    ("D3", &["Tex3D", "Texture3D", "3D"]),
    ("Array", &["Tex2DArray", "Texture2DArray", "D2Array"]),
    ("Cube", &["Cubemap"]),
    ("Off", &["false"]),
    ("Auto", &["true"]),
    ("Clamp", &["ClampToEdge"]),
    ("Mirror", &["MirrorRepeat"]),
    ("Point", &["Nearest"]),
    ("Bilinear", &["Linear"]),
    ("Add", &["Additive"]),
    ("PosX", &["PositiveX"]),
    ("NegX", &["NegativeX"]),
    ("PosY", &["PositiveY"]),
    ("NegY", &["NegativeY"]),
    ("PosZ", &["PositiveZ"]),
    ("NegZ", &["NegativeZ"]),
    ("R8Unorm", &["R8", "R8_UNorm"]),
    ("Rg8Unorm", &["RG16", "R8G8_UNorm"]),
    ("Rgba8Unorm", &["ARGB32", "RGBA32", "RGBA8", "Default", "R8G8B8A8_UNorm"]),
    ("Rgba8UnormSrgb", &["R8G8B8A8_SRGB"]),
    ("Bgra8Unorm", &["BGRA32", "B8G8R8A8_UNorm"]),
    ("R16Unorm", &["R16"]),
    ("Rg16Unorm", &["RG32", "R16G16_UNorm"]),
    ("Rgba16Unorm", &["ARGB64", "R16G16B16A16_UNorm"]),
    ("Rgba16Uint", &["RGBAUShort"]),
    ("R16Float", &["RHalf", "R16_SFloat"]),
    ("Rg16Float", &["RGHalf", "R16G16_SFloat"]),
    ("Rgba16Float", &["ARGBHalf", "RGBAHalf", "DefaultHDR", "R16G16B16A16_SFloat"]),
    ("R32Float", &["RFloat", "R32_SFloat"]),
    ("Rg32Float", &["RGFloat", "R32G32_SFloat"]),
    ("Rgba32Float", &["ARGBFloat", "RGBAFloat", "R32G32B32A32_SFloat"]),
    ("R32Sint", &["RInt"]),
    ("Rg32Sint", &["RGInt"]),
    ("Rgba32Sint", &["ARGBInt"]),
    ("Rgb10a2Unorm", &["ARGB2101010"]),
    ("Rg11b10Ufloat", &["RGB111110Float"]),
];

/// The end of a message about a `word` that is none of the format's `names`.
pub(super) fn suggest(word: &str, names: &[&str]) -> String {
    let fold = |name: &str| name.to_lowercase().replace('_', "");
    let folded = fold(word);
    let synonym = SYNONYMS
        .iter()
        .find(|(ours, theirs)| names.contains(ours) && theirs.iter().any(|name| fold(name) == folded));
    text::suggest(synonym.map_or(word, |(ours, _)| ours), names.iter().copied())
}
