//! Files as editors, cameras and other systems really write them give the same result as clean ones.

use crate::support::{COUNT_RON, COUNT_WGSL, Folder, png};

/// A text in each of the ways that it may be saved, after a comment that is not ASCII.
fn encodings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = format!("// café, 5 €\n{text}");
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let windows_1252 = |letter| if letter == '€' { 0x80 } else { letter as u8 };
    vec![
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("Windows-1252", text.chars().map(windows_1252).collect()),
        ("no final newline", format!("{text}// the end").into()),
    ]
}

#[test]
fn each_encoding_of_scene_and_shader_renders_alike() {
    for ((kind, scene), (_, shader)) in encodings(COUNT_RON).into_iter().zip(encodings(COUNT_WGSL)) {
        let folder = Folder::new();
        let run = folder.write("count.ron", scene).write("count.wgsl", shader).run("render count.ron");
        assert_eq!(run.status, Some(0), "{kind}: {}", run.stderr);
        assert_eq!(folder.level("count.png"), 3, "{kind}");
    }
}

#[test]
fn errors_have_the_right_line_in_each_encoding() {
    let folder = Folder::with_count();
    for (_, shader) in encodings(&COUNT_WGSL.replace("crt.time", "crt.tiem")) {
        folder.write("count.wgsl", shader).run("check count.ron").fails(1, &["count.wgsl:8:"]);
    }
    for (_, scene) in encodings(&COUNT_RON.replace("Rgba16Float", "Rgba33Float")) {
        folder.write("count.ron", scene).run("check count.ron").fails(1, &["count.ron:7:"]);
    }
}

#[test]
fn paths_may_have_spaces_accents_and_backslashes() {
    let folder = Folder::new();
    folder.write("mes scènes/effets spéciaux/le compte.wgsl", COUNT_WGSL).write("à voir/.keep", "");
    for path in [
        "effets spéciaux/le compte.wgsl",
        r".\\effets spéciaux\\le compte.wgsl",
        r"effets spéciaux\le compte.wgsl",
    ] {
        folder.write("mes scènes/été 1.ron", COUNT_RON.replace("count.wgsl", path));
        folder.run_args(&["render", "mes scènes/été 1.ron", "--out", "à voir/100% été.PNG"]).ok();
        assert_eq!(folder.level("à voir/100% été.PNG"), 3, "{path}");
        std::fs::remove_file(folder.path("à voir/100% été.PNG")).unwrap();
    }
    folder.run_args(&["render", "mes scènes/été 1.ron"]).ok();
    assert_eq!(folder.level("été 1.png"), 3);
}

#[test]
fn an_image_is_read_by_its_contents_whatever_its_extension() {
    let mut jpeg = Vec::new();
    jpeg_encoder::Encoder::new(&mut jpeg, 100)
        .encode(&[90; 64], 8, 8, jpeg_encoder::ColorType::Luma)
        .unwrap();
    let folder = Folder::new();
    for (name, bytes, level) in [("SEED.PNG", png([70; 3]), 70), ("photo.png", jpeg, 90)] {
        let texture = format!("(size: D2(8, 8), format: Rgba8UnormSrgb, init: (texture: Image({name:?})))");
        folder.write(name, bytes).write("a.ron", format!("(textures: {{\"a\": {texture}}})"));
        folder.run("render a.ron").ok();
        assert_eq!(folder.level("a.png"), level, "{name}");
    }
}

#[test]
fn textures_may_be_named_in_any_script() {
    let folder = Folder::with_count();
    for name in ["水面", "высота", "ارتفاع", "🌊"] {
        let scene = COUNT_RON.replace("\"count\": (", &format!("\"{name}\": ("));
        folder.write("count.ron", scene.replace("Texture(\"count\")", &format!("Texture(\"{name}\")")));
        folder.run(&format!("render count.ron --set {name}.rate=2 --out {name}={name}.npy")).ok();
        assert_eq!(folder.texel(&format!("{name}.npy"))[0], 6.0);
        assert!(folder.run("plan count.ron").ok().stdout.contains(name));
    }
}

#[test]
fn a_likely_slip_is_named_as_the_cause() {
    let folder = Folder::with_count();
    for (right, wrong, cause) in
        [("\"tick\"", "“tick”", "curly"), ("\"rate\": 1", "\"rate\": 0,5", "decimal")]
    {
        folder.write("slip.ron", COUNT_RON.replace(right, wrong)).run("check slip.ron").fails(1, &[cause]);
    }
    let hlsl = "float4 frag(v2f_customrendertexture IN) : SV_Target { return float4(1, 0, 0, 1); }";
    let glsl = "#version 330\nout vec4 color;\nvoid main() { color = vec4(1.0); }";
    for (source, language) in [(hlsl, "HLSL"), (glsl, "GLSL")] {
        folder.write("count.wgsl", source).run("check count.ron").fails(1, &[language]);
    }
}

#[test]
fn a_percent_sign_in_a_name_is_text() {
    let folder = Folder::with_count();
    folder.write("50%done.ron", COUNT_RON).write("a%04d.ron", COUNT_RON);
    for (flags, written) in [
        ("50%done.ron", "50%done.png"),
        ("a%04d.ron", "a%04d.png"),
        ("a%04d.ron --every 3", "a%04d_0002.png"),
        ("count.ron --out 9%dull.png", "9%dull.png"),
        ("count.ron --every 3 --out 9%dull.gif", "9%dull.gif"),
        ("count.ron --every 3 --out f%dx.png", "f2x.png"),
    ] {
        folder.run(&format!("render {flags}")).ok();
        assert!(folder.path(written).exists(), "{flags}: {:?}", folder.names());
    }
}

#[test]
fn control_characters_in_names_are_written_out() {
    let (folder, name) = (Folder::with_count(), r"a\u{1b}[2J\r\n\u{202e}b");
    let sound = COUNT_RON.replace("\"shade\"", &format!("\"{name}\""));
    let broken = [
        sound.replace("\"dim\"", "\"dun\""),
        COUNT_RON.replace("Texture(\"count\")", &format!("Texture(\"{name}\")")),
    ];
    let param = COUNT_RON.replace("\"rate\"", &format!("\"{name}\""));
    folder.write("a.ron", param).run("check a.ron").fails(1, &[name]);
    for scene in broken {
        let run = folder.write("a.ron", scene).run("check a.ron").fails(1, &[r"a\u{1b}[2J\r"]);
        assert!(!run.stderr.contains(['\u{1b}', '\r', '\u{202e}']), "{:?}", run.stderr);
    }
    let plan = folder.write("a.ron", sound).run("plan a.ron").ok().stdout;
    assert!(plan.contains(r"a\u{1b}[2J") && !plan.contains('\u{1b}'), "{plan:?}");
}

// Other systems have no such names.
#[cfg(target_os = "linux")]
#[test]
fn a_folder_may_have_a_backslash_or_bytes_that_are_not_utf_8() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    use crate::support::{Run, SIMTEX};

    let folder = Folder::new();
    for name in [&b"back\\slash"[..], b"caf\xe9"] {
        let within = |words: &[&[u8]]| OsStr::from_bytes(&words.concat()).to_owned();
        let inner = folder.path("").join(within(&[name]));
        std::fs::create_dir(&inner).unwrap();
        std::fs::write(
            inner.join("count.wgsl"),
            format!("import super::lib::one;\n{COUNT_WGSL}").replace("1.0)", "one)"),
        )
        .unwrap();
        std::fs::write(inner.join("lib.wesl"), "const one = 1.0;").unwrap();
        std::fs::write(inner.join(within(&[name, b".ron"])), COUNT_RON).unwrap();

        let (scene, out) = (within(&[name, b"/", name, b".ron"]), within(&[b"count=", name, b"/a.npy"]));
        Run::of(folder.command(SIMTEX).arg("render").arg(&scene).arg("--out").arg(out)).ok();
        assert!(inner.join("a.npy").exists());
        let shader = within(&[name, b"/lib.wesl"]);
        Run::of(folder.command(SIMTEX).arg("render").arg(&scene).arg("--stats").arg(shader))
            .fails(1, &["would overwrite"]);
    }
}
