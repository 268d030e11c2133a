//! The fast emulator's inner loop, as threaded code: each operation has a routine, which ends by calling the next
//! instruction's. An optimised build makes that call a jump, which the host predicts for each routine by itself.

use super::fixed::{Registers, SIGN, WORD, merge, rank};
use crate::machine::rarely;
use crate::spec::ibm704::instructions::{INSTRUCTIONS, Operation, Operation::*, code, shift_cycles};
use crate::spec::ibm704::word::Word;

const ADDRESS: u64 = 0o77777;
const DECREMENT: u64 = ADDRESS << 18;
/// The instructions in one chain of calls. This bounds the stack in a build that does not make them jumps.
const CHAIN: u64 = if cfg!(debug_assertions) { 64 } else { 512 };
pub const UNDECODED: u8 = 0;

/// The operation for each value of bits S and 1 to 11.
pub static DECODED: [Option<Operation>; 4096] = {
    let mut table = [None; 4096];
    let mut n = 0;
    while n < 4096 * INSTRUCTIONS.len() {
        let (operation, bits, _) = INSTRUCTIONS[n / 4096];
        // A type B instruction has one entry, so the rest of its row is passed over.
        let top = if bits & 0o3000 == 0 { bits } else { bits | n as u64 & 0o777 };
        assert!(code(Word(top << 24)) == bits && operation as usize == n / 4096);
        table[top as usize] = Some(operation);
        n += if bits & 0o3000 == 0 || n % 4096 == 0o777 { 4096 - n % 4096 } else { 1 };
    }
    table
};

static SHIFT_CYCLES: [u8; 256] = {
    let (mut table, mut places) = ([0; 256], 0);
    while places < 256 {
        table[places] = shift_cycles(places as u64) as u8;
        places += 1;
    }
    table
};

/// The cycles that an operation takes beyond two.
pub const fn further(operation: Operation) -> u64 {
    INSTRUCTIONS[operation as usize].2 - 2
}

pub struct Processor {
    pub r: Registers,
    /// The fourth is never used, and saves a check of bounds.
    pub indices: [u64; 4],
    pub trapping: bool,
    /// For each word of core, the row of its routine. Whatever stores in a word makes it [`UNDECODED`].
    pub rows: [u8; 32768],
    /// Its bits above the size of core mean nothing.
    pub ic: u64,
    /// Where the last instruction was taken from.
    pub at: u64,
    /// Beyond two for each instruction.
    pub cycles: u64,
    /// The instructions that may still be begun.
    pub left: u64,
}

impl Processor {
    /// What an instruction's tag gives.
    #[inline(always)]
    pub fn index(&self, word: u64) -> u64 {
        let part = |n: usize| if word >> (15 + n) & 1 == 1 { self.indices[n] } else { 0 };
        part(0) | part(1) | part(2)
    }
}

/// Obeys some of the instructions that are left, of which there must be one. It is true if the last was only begun, and
/// is for the caller to do.
pub fn sprint<const SIZE: usize>(it: &mut Processor, memory: &mut [Word]) -> bool {
    // With the size of core a constant, no address needs its bounds checked.
    let core = memory.first_chunk_mut::<SIZE>().expect("core has this size");
    let (ic, chain, sign, ac) = (it.ic, it.left.min(CHAIN), it.r.sign, it.r.ac);
    it.left -= chain;
    fetch(it, core, ic, chain, sign, ac)
}

/// The last four are the instruction's address, the length of the chain from it on, and the accumulator's sign and
/// magnitude. As arguments they stay in the host's registers.
type Routine<const SIZE: usize> = fn(&mut Processor, &mut [Word; SIZE], u64, u64, u64, u64) -> bool;

#[inline(always)]
fn fetch<const SIZE: usize>(
    it: &mut Processor,
    core: &mut [Word; SIZE],
    ic: u64,
    chain: u64,
    sign: u64,
    ac: u64,
) -> bool {
    let (at, routines) = (ic & (SIZE as u64 - 1), const { &routines::<SIZE>() });
    routines[usize::from(it.rows[at as usize])](it, core, at, chain, sign, ac)
}

fn decode<const SIZE: usize>(
    it: &mut Processor,
    core: &mut [Word; SIZE],
    at: u64,
    chain: u64,
    sign: u64,
    ac: u64,
) -> bool {
    let word = core[at as usize % SIZE].0;
    it.rows[at as usize % SIZE] =
        DECODED[(word >> 24 & 4095) as usize].map_or(u8::MAX, |it| row(it, (word >> 15 & 7).count_ones().min(2) as u8));
    fetch(it, core, at, chain, sign, ac)
}

fn leave<const SIZE: usize>(it: &mut Processor, _: &mut [Word; SIZE], at: u64, chain: u64, sign: u64, ac: u64) -> bool {
    (it.at, it.ic, it.left, it.r.sign, it.r.ac) = (at, at + 1, it.left + chain - 1, sign, ac);
    true
}

/// Each operation has three routines: for a tag that names no index register, one, or more.
const fn row(operation: Operation, tags: u8) -> u8 {
    UNDECODED + 1 + 3 * operation as u8 + tags
}

/// An instruction that is being obeyed. Its methods are inlined, so that each routine works out only what it needs.
struct Step<'a, const SIZE: usize, const TAGS: u8> {
    it: &'a mut Processor,
    core: &'a mut [Word; SIZE],
    r: Registers,
    word: u64,
    at: u64,
    ic: u64,
}

impl<const SIZE: usize, const TAGS: u8> Step<'_, SIZE, TAGS> {
    const MASK: u64 = SIZE as u64 - 1;

    #[inline(always)]
    fn index(&self) -> u64 {
        match TAGS {
            0 => 0,
            1 => self.it.indices[(self.word >> 16 & 3) as usize],
            _ => self.it.index(self.word),
        }
    }

    #[inline(always)]
    fn decrement(&self) -> u64 {
        self.word >> 18 & Self::MASK
    }

    /// The effective address.
    #[inline(always)]
    fn y(&self) -> u64 {
        self.word.wrapping_sub(self.index()) & Self::MASK
    }

    /// The word there.
    #[inline(always)]
    fn m(&self) -> u64 {
        self.core[self.y() as usize].0
    }

    #[inline(always)]
    fn store(&mut self, word: u64) {
        self.store_at(self.y(), word);
    }

    #[inline(always)]
    fn store_at(&mut self, address: u64, word: u64) {
        (self.core[address as usize % SIZE].0, self.it.rows[address as usize % SIZE]) = (word, UNDECODED);
    }

    #[inline(always)]
    fn unindexed(&self) -> u64 {
        self.core[(self.word & Self::MASK) as usize].0
    }

    /// Of a shift, which is charged for them.
    #[inline(always)]
    fn places(&mut self) -> u32 {
        self.it.cycles += u64::from(SHIFT_CYCLES[(self.y() & 255) as usize]);
        (self.y() & 255) as u32
    }

    #[inline(always)]
    fn load_index(&mut self, value: u64) {
        let (indices, word, value) = (&mut self.it.indices, self.word, value & Self::MASK);
        // An iterator here might not be inlined, and the routine would then end with a real call.
        let choose = |n: usize| if word >> (15 + n) & 1 == 1 { value } else { indices[n] };
        match TAGS {
            0 => {}
            1 => indices[(word >> 16 & 3) as usize] = value,
            _ => *indices = [choose(0), choose(1), choose(2), 0],
        }
    }

    /// TIX and TNX: whether the index was large enough to be reduced.
    #[inline(always)]
    fn reduce(&mut self) -> bool {
        let is_larger = self.index() > self.decrement();
        if is_larger {
            self.load_index(self.index() - self.decrement());
        }
        is_larger
    }

    #[inline(always)]
    fn next(self, chain: u64) -> bool {
        let Step { it, core, r, at, ic, .. } = self;
        it.r = Registers { sign: it.r.sign, ac: it.r.ac, ..r };
        if chain == 1 {
            rarely();
            (it.at, it.ic, it.r) = (at, ic, r);
            return false;
        }
        fetch(it, core, ic, chain - 1, r.sign, r.ac)
    }

    /// Each way has its own call, so that the host guesses at the way and need not wait for the test.
    #[inline(always)]
    fn transfer(mut self, is_taken: bool, to: u64, chain: u64) -> bool {
        if self.it.trapping {
            rarely();
            self.store_at(0, merge(self.core[0].0, self.at, ADDRESS));
            self.ic = if is_taken { 1 } else { self.ic };
        } else if is_taken {
            return Step { ic: to, ..self }.next(chain);
        }
        self.next(chain)
    }
}

/// By their rows. An instruction that has no line here, or fails its line's `if`, is left to the caller.
const fn routines<const SIZE: usize>() -> [Routine<SIZE>; 256] {
    let mut table = [leave as Routine<SIZE>; 256];
    table[UNDECODED as usize] = decode;
    with_routines::<SIZE, 2>(with_routines::<SIZE, 1>(with_routines::<SIZE, 0>(table)))
}

const fn with_routines<const SIZE: usize, const TAGS: u8>(mut table: [Routine<SIZE>; 256]) -> [Routine<SIZE>; 256] {
    macro_rules! table {
        ($s:ident: $($operation:ident $(if $can:expr)? => $action:expr $(=> $to:expr)?,)*) => {{
            $(table[row($operation, TAGS) as usize] = |it, core, at, chain, sign, ac| {
                let (r, word) = (Registers { sign, ac, ..it.r }, core[at as usize % SIZE].0);
                #[allow(unused_mut)]
                let mut $s = Step::<SIZE, TAGS> { it, core, r, word, at, ic: at + 1 };
                $(if !$can {
                    return leave($s.it, $s.core, at, chain, sign, ac);
                })?
                $s.it.cycles += const { further($operation) };
                table!(@ $s, chain, $action $(, $to)?)
            };)*
            table
        }};
        (@ $s:ident, $chain:ident, $action:expr) => {{
            $action;
            $s.next($chain)
        }};
        (@ $s:ident, $chain:ident, $test:expr, $to:expr) => {{
            let (to, is_taken) = ($to, $test);
            $s.transfer(is_taken, to, $chain)
        }};
    }
    table! { s:
        Cla => (s.r.sign, s.r.ac) = (s.m() & SIGN, s.m() & !SIGN),
        Cls => (s.r.sign, s.r.ac) = (!s.m() & SIGN, s.m() & !SIGN),
        Cal => (s.r.sign, s.r.ac) = (0, s.m()),
        Ldq => s.r.mq = s.m(),
        Sto => s.store(s.r.sign | s.r.ac & (SIGN - 1)),
        Slw => s.store(s.r.ac & WORD),
        Stq => s.store(s.r.mq),
        Slq => s.store(merge(s.m(), s.r.mq, 0o777777 << 18)),
        Stp => s.store(merge(s.m(), s.r.ac, 7 << 33)),
        Std => s.store(merge(s.m(), s.r.ac, DECREMENT)),
        Sta => s.store(merge(s.m(), s.r.ac, ADDRESS)),
        Stz => s.store(0),
        Add => s.r.add(s.m()),
        Sub => s.r.add(s.m() ^ SIGN),
        Adm => s.r.add(s.m() & !SIGN),
        Sbm => s.r.add(s.m() | SIGN),
        Acl => s.r.add_logically(s.m()),
        Mpy => s.r.multiply(s.m(), 0),
        Mpr => s.r.multiply(s.m(), 1 << 34),
        Dvh if s.r.can_divide(s.m()) => s.r.divide(s.m()),
        Dvp if s.r.can_divide(s.m()) => s.r.divide(s.m()),
        Ana => (s.r.sign, s.r.ac) = (0, s.r.ac & s.m()),
        Ora => s.r.ac |= s.m(),
        Ans => s.store(s.m() & s.r.ac),
        Ors => s.store(s.m() | s.r.ac & WORD),
        Als => { let places = s.places(); s.r.shift_left(places) },
        Ars => s.r.ac >>= s.places().min(37),
        Lls => { let places = s.places(); s.r.shift_long(Lls, places) },
        Lrs => { let places = s.places(); s.r.shift_long(Lrs, places) },
        Lgl => { let places = s.places(); s.r.shift_long(Lgl, places) },
        Rql => { let places = s.places(); s.r.shift_long(Rql, places) },
        Cas => s.ic += u64::from(s.r.rank() <= rank(s.m())) + u64::from(s.r.rank() < rank(s.m())),
        Fad => s.r.floating_add(s.m(), true),
        Fsb => s.r.floating_add(s.m() ^ SIGN, true),
        Ufa => s.r.floating_add(s.m(), false),
        Ufs => s.r.floating_add(s.m() ^ SIGN, false),
        Fmp => s.r.floating_multiply(s.m(), true),
        Ufm => s.r.floating_multiply(s.m(), false),
        Fdh if s.r.can_divide_floating(s.m()) => s.r.floating_divide(s.m()),
        Fdp if s.r.can_divide_floating(s.m()) => s.r.floating_divide(s.m()),
        Nop => {},
        Ttr => s.ic = s.y(),
        Lxa => s.load_index(s.unindexed()),
        Lxd => s.load_index(s.unindexed() >> 18),
        Pax => s.load_index(s.r.ac),
        Pdx => s.load_index(s.r.ac >> 18),
        Sxd => {
            s.store_at(s.word, merge(s.unindexed(), s.index() << 18, DECREMENT));
            s.load_index(s.index())
        },
        Pxd => {
            (s.r.sign, s.r.ac) = (0, s.index() << 18);
            s.load_index(s.index())
        },
        // A transfer has its test, and then its address.
        Tra => true => s.y(),
        Tze => s.r.ac == 0 => s.y(),
        Tnz => s.r.ac != 0 => s.y(),
        Tpl => s.r.sign == 0 => s.y(),
        Tmi => s.r.sign != 0 => s.y(),
        Tov => std::mem::take(&mut s.r.ac_overflow) != 0 => s.y(),
        Tno => std::mem::take(&mut s.r.ac_overflow) == 0 => s.y(),
        Tqo => std::mem::take(&mut s.r.mq_overflow) != 0 => s.y(),
        Tqp => s.r.mq & SIGN == 0 => s.y(),
        Tlq => rank(s.r.mq) < s.r.rank() => s.y(),
        Tsx => { s.load_index(s.at.wrapping_neg()); true } => s.word,
        Txi => { s.load_index(s.index() + s.decrement()); true } => s.word,
        Tix => s.reduce() => s.word,
        Tnx => !s.reduce() => s.word,
        Txh => s.index() > s.decrement() => s.word,
        Txl => s.index() <= s.decrement() => s.word,
    }
}
