//! Values of one word, and a heap with a copying collector. Nothing here recurses.

use crate::term::Integer;
use dashu_int::ops::BitTest;

/// The words that may be allocated between two collections, however little is alive.
const NURSERY: usize = if cfg!(test) { 64 } else { 1 << 15 };

/// An integer of 63 bits if the lowest bit is set. Otherwise the lowest three say what the rest are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value(u64);

const TAG: u64 = 0b111;
/// The number of a constructor with no fields.
const BARE: u64 = 0b000;
/// The address of an object that is made of constructors and integers alone.
const DATA: u64 = 0b010;
/// The address of any other object.
const OBJECT: u64 = 0b100;
/// The number of a term that the machine cannot look into, such as a free variable.
const OPAQUE: u64 = 0b110;

impl Value {
    pub const UNIT: Value = Value::bare(0);
    pub const TRUE: Value = Value::bare(1);
    pub const FALSE: Value = Value::bare(2);

    const fn tagged(tag: u64, number: u32) -> Value {
        Value((number as u64) << 3 | tag)
    }

    pub const fn bare(constructor: u32) -> Value {
        Value::tagged(BARE, constructor)
    }

    pub fn opaque(number: u32) -> Value {
        Value::tagged(OPAQUE, number)
    }

    /// A number that the machine keeps in an object.
    pub fn count(number: u32) -> Value {
        Value(u64::from(number) << 1 | 1)
    }

    pub fn as_count(self) -> u32 {
        (self.0 >> 1) as u32
    }

    #[inline]
    pub fn truth(is_true: bool) -> Value {
        if is_true { Value::TRUE } else { Value::FALSE }
    }

    #[inline]
    pub fn small(number: i64) -> Option<Value> {
        number.checked_mul(2).map(|double| Value(double as u64 | 1))
    }

    #[inline]
    pub fn as_small(self) -> Option<i64> {
        (self.0 & 1 == 1).then_some(self.0 as i64 >> 1)
    }

    #[inline]
    fn untagged(self, tag: u64) -> Option<u32> {
        (self.0 & TAG == tag).then_some((self.0 >> 3) as u32)
    }

    #[inline]
    pub fn as_bare(self) -> Option<u32> {
        self.untagged(BARE)
    }

    pub fn as_opaque(self) -> Option<u32> {
        self.untagged(OPAQUE)
    }

    #[inline]
    fn address(self) -> Option<usize> {
        matches!(self.0 & TAG, DATA | OBJECT).then_some((self.0 >> 3) as usize)
    }

    /// Whether `==` can compare it.
    #[inline]
    pub fn is_data(self) -> bool {
        !matches!(self.0 & TAG, OBJECT | OPAQUE)
    }
}

/// What an object is, with what its number and its fields are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// The constructor; its fields.
    Construction,
    /// The function; what it has captured.
    Closure,
    /// The function; a closure of it, and its first arguments.
    Partial,
    /// The hint; its content, its place in the order of making, and its place among those with that hint.
    Cell,
    /// Its place among the large integers.
    Large,
    /// During a collection, its new address.
    Moved,
}

/// The first word of an object.
#[derive(Clone, Copy)]
struct Header(u64);

impl Header {
    #[inline]
    fn new(shape: Shape, number: u32, fields: usize) -> Header {
        Header(u64::from(number) << 32 | (fields as u64) << 3 | shape as u64)
    }

    #[inline]
    fn is(self, shape: Shape) -> bool {
        self.0 & TAG == shape as u64
    }

    #[inline]
    fn number(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline]
    fn fields(self) -> usize {
        (self.0 as u32 >> 3) as usize
    }
}

#[derive(Default)]
pub struct Heap {
    words: Vec<Value>,
    large: Vec<Integer>,
    /// The room that the next collection copies into.
    spare: Vec<Value>,
    /// The length of `words` at which a collection is due.
    due: usize,
}

impl Heap {
    #[inline(always)]
    pub fn allocate(&mut self, shape: Shape, number: u32, fields: &[Value]) -> Value {
        let address = self.words.len() as u64;
        let mut is_data = matches!(shape, Shape::Construction | Shape::Large);
        self.words.push(Value(Header::new(shape, number, fields.len()).0));
        for field in fields {
            is_data &= field.is_data();
            self.words.push(*field);
        }
        Value(address << 3 | if is_data { DATA } else { OBJECT })
    }

    /// An integer is small whenever it fits, so each has one form.
    pub fn integer(&mut self, number: Integer) -> Value {
        if let Some(small) = i64::try_from(&number).ok().and_then(Value::small) {
            return small;
        }
        self.charge(words_of(&number));
        self.large.push(number);
        self.allocate(Shape::Large, self.large.len() as u32 - 1, &[])
    }

    pub fn as_large(&self, value: Value) -> Option<&Integer> {
        self.open(value, Shape::Large).map(|(number, _)| &self.large[number as usize])
    }

    /// The number and the fields of `value`, if it is an object of this shape.
    #[inline(always)]
    pub fn open(&self, value: Value, shape: Shape) -> Option<(u32, &[Value])> {
        let address = value.address()?;
        let header = Header(self.words[address].0);
        header.is(shape).then(|| (header.number(), &self.words[address + 1..][..header.fields()]))
    }

    /// `closure` must be one.
    #[inline]
    pub fn captured(&self, closure: Value, index: u32) -> Value {
        self.words[(closure.0 >> 3) as usize + 1 + index as usize]
    }

    #[inline]
    pub fn content(&mut self, cell: Value) -> Option<&mut Value> {
        let address = cell.address()?;
        Header(self.words[address].0).is(Shape::Cell).then(|| &mut self.words[address + 1])
    }

    /// Counts work on so many words as allocation, since the limits are checked at each collection.
    pub fn charge(&mut self, words: usize) {
        self.due = self.due.saturating_sub(words);
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.words.len() > self.due
    }

    /// Keeps what can be reached from `roots`, and changes them to the new addresses.
    pub fn collect<'r>(&mut self, roots: impl Iterator<Item = &'r mut Value>) {
        let mut old = Heap {
            words: std::mem::replace(&mut self.words, std::mem::take(&mut self.spare)),
            large: std::mem::take(&mut self.large),
            ..Heap::default()
        };
        let mut work = 0;
        for root in roots {
            *root = self.take_over(*root, &mut old);
            work += 1;
        }
        let mut scanned = 0;
        while let Some(header) = self.words.get(scanned) {
            let end = scanned + 1 + Header(header.0).fields();
            for field in scanned + 1..end {
                self.words[field] = self.take_over(self.words[field], &mut old);
            }
            scanned = end;
        }
        work += self.words.len() + self.large.len();
        self.due = self.words.len() + work.max(NURSERY);
        old.words.clear();
        old.words.shrink_to(self.due);
        self.spare = old.words;
    }

    #[inline]
    fn take_over(&mut self, value: Value, old: &mut Heap) -> Value {
        let Some(address) = value.address() else { return value };
        let header = Header(old.words[address].0);
        if header.is(Shape::Moved) {
            return Value::tagged(value.0 & TAG, header.number());
        }
        let new = self.words.len() as u32;
        if header.is(Shape::Large) {
            self.large.push(std::mem::take(&mut old.large[header.number() as usize]));
            self.allocate(Shape::Large, self.large.len() as u32 - 1, &[]);
        } else {
            self.words.extend_from_slice(&old.words[address..=address + header.fields()]);
        }
        old.words[address] = Value(Header::new(Shape::Moved, new, 0).0);
        Value::tagged(value.0 & TAG, new)
    }
}

pub fn words_of(number: &Integer) -> usize {
    number.bit_len() / 64 + 4
}
