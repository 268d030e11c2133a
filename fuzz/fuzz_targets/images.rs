//! Any text is refused as an image, assembly source or vectors, or else gives an image that comes back from its
//! text and from its disassembly. The first byte chooses the format.

#![no_main]

use incunabula::machine::{g15, lgp30, whirlwind};
use incunabula::{Engine, Source, media, registry};

fn on_whirlwind(image: media::whirlwind::Image) {
    assert!(media::whirlwind::Image::read(&image.to_string()).unwrap() == image);
    assert!(whirlwind::assembler::assemble(&whirlwind::disassembler::disassemble(&image)).unwrap().image == image);
}

fn on_lgp30(image: media::lgp30::Image) {
    assert!(media::lgp30::Image::read(&image.to_string()).unwrap().words == image.words);
    assert!(lgp30::assembler::assemble(&lgp30::disassembler::disassemble(&image)).unwrap().image.words == image.words);
}

fn on_704(image: media::ibm704::Image) {
    assert!(media::ibm704::Image::read(&image.to_string(), 32768).unwrap() == image);
}

fn on_g15(image: g15::assembly::Image) {
    assert_eq!(g15::assembly::Image::read(&image.text(g15::assembly::disassembled)).unwrap(), image);
}

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8])| {
    let source = Source::from_bytes("fuzz", input.1);
    let text = source.text();
    let read = match usize::from(input.0 % 10) {
        0 => media::whirlwind::Image::read(text).map(on_whirlwind),
        1 => whirlwind::assembler::assemble(text).and_then(|it| it.image.runnable()).map(on_whirlwind),
        2 => media::lgp30::Image::read(text).map(on_lgp30),
        3 => lgp30::assembler::assemble(text).and_then(|it| it.image.runnable()).map(on_lgp30),
        4 => media::ibm704::Image::read(text, 32768).map(on_704),
        5 => g15::assembly::Image::read(text).map(on_g15),
        n => {
            let [simple, fast] = [Engine::Spec, Engine::Machine]
                .map(|engine| registry::MACHINES[n - 6].check_vectors(&source, engine).ok());
            return assert_eq!(simple, fast);
        }
    };
    if let Err(fault) = read {
        assert!(!fault.message.is_empty() && text.get(fault.span.clone()).is_some(), "{fault:?}");
    }
});
