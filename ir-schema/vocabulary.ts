// Every word that a meaning is read from. A pattern is for one lower-case word of a name, unless it says otherwise.

/** A pattern for exactly one of these words, each of which may be a pattern itself. */
function oneOf(words: string): RegExp {
  return new RegExp(`^(?:${words.trim().split(/\s+/).join("|")})$`);
}

/** The same for any part of a name, in any case. */
function containing(words: string): RegExp {
  return new RegExp(words.trim().split(/\s+/).join("|"), "i");
}

/** The names of numbers. */
export const NUMBER = {
  /** It says how many things there are. */
  tally: oneOf("n nb num number nr total argc cnt count nmemb nelem nchars cch items elements"),
  /** After a list of structs, it has the changed ones returned. Released programs rely on just these words. */
  ofReturnedList: oneOf("n nb num total argc cnt nbytes [a-z]*(count|size|len|length)"),
  /** Alone, such a word is the measure. In `n_items` it is what is measured. */
  thing: oneOf("items elements"),
  length: oneOf("len length"),
  /** It may be in bytes or in elements. */
  size: oneOf("size sz siz cb bytes? nbytes? cap capacity"),
  /** What may end a word that has a measure glued on, and what may start one. */
  gluedSuffix: "len|length|size|count|sz|cnt",
  gluedPrefix: "num|n(?=[a-z]{2,}s$|[^aeiouy\\d][a-z]{2,}$|(?:elem|arg|item|pt|fd)$)|len(?!gth|ient|d)",
  /** These only start as such a word does. */
  unglued:
    oneOf(`(name|namespace|node|normal|note|number|neighbou?r|net|nonce|norm|null|needle|num|new|nibble)s nano\\w+ nsecs? nth
    numer\\w+`),
  /** A type that holds several things in one number. For a whole name. */
  bits: containing("flags mask"),
  /** It starts the name of one truth value. */
  predicate: oneOf("is has was can"),
  /** Last in a name, it tells which one is meant: `line_number`. */
  ordinal: oneOf("num number nr"),
  /** It bounds what is used, where a text may end sooner. */
  bound: oneOf("max maximum limit"),
  /** It tells the room that there is, and not what is in it. For a whole name. */
  room: containing("cap max alloc total"),
  /** These add nothing to a measure: `max_len`, `buf_size`, `mNumItems`. */
  filler: oneOf(`max min of m i u p n the in out input output s str string text data buf buff buffer chars? ptr msg
    message payload array list items elements mem memory`),
  /** An array need not have an element for each of these. */
  noElements: oneOf(`bits? threads? jobs? workers? cores? iter\\w* retries tries attempts digits? rounds? passes steps?
    repeats? times levels? bins? classes clusters? neighbou?rs seconds? ms defaulted`),
  /** The distance from one element to the next. For a whole name. */
  stride: /stride|^inc[a-z]?$|^ld[a-z]$|pitch/i,
  rows: oneOf("n?rows? nx height"),
  columns: oneOf("n?cols? n?columns ny width"),
  /** Units that a number which follows a pointer may be named by. */
  unit: oneOf("frames samples words l c cc k"),
} as const;

/** The names of pointers. */
export const POINTER = {
  /** The marks of its type. */
  mark: oneOf("m p+ z psz sz lp ptr max of a az pan padf paby pas papsz"),
  /** First in a name, these say that it leads to one number, or to an array. */
  markOfOne: oneOf("l?p(n|cb|cch|df|dw|ul|ui|i|b|f)"),
  markOfArray: oneOf("pa(n|df|f|by|b|s|i|p|psz|sz|h)"),
  memory: oneOf(`data buf buff buffer mem memory bytes array arr vec vector list base src source dst dest destination
    payload blob \\w+buf \\w+data \\w+array argv children matrix vertices indices`),
  /** Memory that is no user data, and no handle. For a whole name. */
  plainMemory: /^(base|buf\w*|dst|dest|src|out|mem\w*)$/i,
  /** Several structs of a few numbers, such as a transform's samples. */
  samples: /^[fpxy]?(in|out)(put)?$|^(src|dst|dest)$|(data|buf|buffer)$/,
  /** What a container of C's stores. */
  stored: oneOf("key val value data item elem element obj object"),
  /** It may be one value, or many. */
  datum: oneOf("data base"),
  /** A name that says nothing of what it leads to. */
  bare: oneOf("data p ptr"),
  /** Text that a `count` beside it counts. */
  bytes: oneOf("data buf buff buffer bytes chars ptr"),
  /** Text of this kind is known by its name, and ends in a zero. It matches the end of a word. */
  label:
    /(name|path|file|dir|url|uri|label|tag|id|title|word|topic|event|type|kind|func|function|host|category|what|format|fmt|mode|version|family|encoding)$/,
  /** For a name whose words are run together. */
  path: /(file|dir|path|folder|directory)(name)?$|^fname$/,
  /** It ends as a plural does, and is one number. */
  noPlural: oneOf(`flags bits options pos res ms ns abs cos alias bias bytes chars lines items \\w*secs \\w*seconds
    minutes hours days degrees radians events \\w*axis perms permissions attrs attributes stats fps rss`),
  output: oneOf("out output outp result res ret return retval written read"),
  /** A `char *` to fill. */
  destination: oneOf("\\w*buf \\w*buff \\w*buffer dst dest destination to"),
  target: oneOf("dst dest destination"),
  /** C++ reads it before it writes it. */
  cursor: oneOf("inout cursor state seed lock mutex atomic guard counter refcount once key work \\w*ref"),
  input: oneOf("in input src source from"),
  /** Either end of a copy. */
  end: oneOf("in input src source from s out output dst dest destination to d"),
  /** Arrays that go together. Each pattern is for the whole names of a set of them. */
  companions: [/^[xyzw][sa]?$/, /^[abc]$/, /^[uvw]$/, /^(re|im|real|imag)$/, /^([lr]hs|left|right)$/, /^(lat|lon)s?$/],
  /** For a whole name. */
  userData:
    /user|client|cookie|closure|opaque|context|ctx|payload|priv|baton|^(ud|udata|params?|arg|extra|ref|state|self)$/i,
  /** A `void *` that stands for an object. */
  handle: oneOf("\\w*handle \\w*ctx \\w*context self this state opaque user userdata ud udata cookie"),
  /** The same where no callback is in sight. */
  plainlyUserData: /user_?data|client_?data/i,
  userDataField: containing("user client opaque cookie"),
  format: containing("fmt format"),
} as const;

/** The names of functions. */
export const VERB = {
  /** It stores its pointer. */
  storing: oneOf("set add register install attach subscribe push bind use borrow wrap watch adopt link connect"),
  /** Of those, it more often stores a copy. */
  adding: oneOf("add push"),
  /** It sets a C handle up, or sets one of its options. */
  preparing: oneOf("set\\w* init\\w* bind attach use reset open begin start register"),
  linking: oneOf("append prepend insert enqueue put"),
  /** It says that memory is used where it lies. */
  borrowing: oneOf("ref\\w* view static nocopy zero external async queue\\w+ submit borrow wrap map"),
  /** It is done with its callback when it returns. */
  visiting: oneOf("visit each foreach walk traverse iterate q?sort b?search find apply map filter fold reduce"),
  getting: oneOf("get\\w* inq\\w* query read parse lookup find peek pop stat info"),
  /** It writes to the bytes that it is given. */
  filling: oneOf("get\\w* read\\w* recv\\w* receive fill rand\\w*"),
  /** It changes a number where it lies. */
  changing: oneOf("swap swab inc dec increment decrement atomic lock unlock trylock clear free destroy once"),
  /** It makes one value, or a few, of many. */
  reducing: oneOf("sum mean min max minmax dot norm count hash digest reduce average median histogram"),
  /** Its `n` is an index. */
  indexing: oneOf("nth at"),
  /** It is given bytes, whatever it calls them. */
  writing: oneOf("write send put parse feed update load"),
  /** It treats its two blocks of memory alike. For a whole name. */
  pairing: containing("cpy copy move cmp compare swap xor equal"),
  /** Its text may be shorter than its count. For a whole name. */
  bounded: /(str|wcs|wcp|stp|mbs)n|n(case)?(cmp|cpy|cat|dup|len|equal)$/i,
  /** Of those, it fills its destination. For a whole name. */
  copyingText: /ncpy$/,
  /** Its size is that of new memory. For a whole name. */
  allocating: containing("alloc resize"),
  /** It may give its object other memory. */
  reallocating:
    oneOf(`resize reserve realloc\\w* alloc\\w* shrink grow clear reset release assign swap push emplace append
    insert erase pop remove create load read`),
  /** It ends the life of its handle. */
  ending: oneOf("free destroy delete del dispose dealloc deallocate finalize cleanup close fini"),
  /** Its library counts the references to a handle. */
  sharing: oneOf("ref reference retain incref addref acquire"),
  /** For a whole name. */
  settingUserData: /set.*(user|client|opaque|context)/i,
  /** It is given an error that has been thrown. */
  reporting: oneOf(
    "print log report handle\\w* on throw raise rethrow describe explain format to \\w*errors? \\w*exceptions?",
  ),
  /** It may store its variable arguments. */
  configuring: oneOf("set\\w* config\\w* ctl ctrl control register"),
  /** For a whole name. */
  printing: containing("printf"),
  /** Its format is not printf's. For a whole name. */
  otherFormat: containing("scan pack parse match build"),
} as const;

/** The names of classes and of their members. */
export const CLASS = {
  /** For a whole name. */
  error: /(Error|Exception)$/i,
  message: oneOf("msg message text description reason"),
  view: oneOf("\\w*iterator \\w*handle \\w*view ref reference \\w*cursor"),
  /** For the whole name of a template that is not read. */
  foreignView: containing("iterator"),
  /** For a whole name. */
  lock: containing("mutex lock thread cond atomic semaphore"),
  /** These three are for a type's whole name. A class of a known library holds what its arguments say, unless it erases them. */
  ofKnownLibrary: /^(std|Eigen|cv)::/,
  erasing: /^std::(function|any|j?thread|future|packaged_task|move_only_function)$/,
  addressAsNumber: /intptr_t/,
  /** Members that only a class with keys has, and those that a list may have too. */
  keyed: oneOf("key_type mapped_type"),
  searching: oneOf("find contains count"),
  /** The first field of a C struct, by which it derives from another. */
  base: oneOf("base parent super object obj header hdr head common"),
  /** A parameter that is no index. */
  key: oneOf("key k id"),
  /** These three are for a whole name in snake case. */
  addsReference: /^((add|inc|incr|increment|acquire)_?ref(erence)?(_?count)?|ref|reference|retain|grab)$/,
  dropsReference: /^((un|de|dec|decr|decrement|drop|remove|release|sub)_?ref(erence)?(_?count)?|release|drop)$/,
  countsReferences: /ref|count|use|cnt|^(m_)?rc$/,
} as const;

/** The whole names that `dump` goes by, since what follows from them takes the compiler. */
export const READ_EARLY = {
  /** A scope or a template that is not meant for a library's users. */
  private: oneOf("_.* details? internals? impl priv aux"),
  /** What follows a struct's name in that of its initializer. */
  initializer: /_(STATIC_)?(INIT\w*|DEFAULTS?|ZERO|EMPTY|NULL)$/i,
} as const;

/** What comments say. `NAME` stands for a parameter's name. */
export const PHRASE = {
  /** Of a number. */
  measures: String.raw`^(?:the |a )?(?:max(?:imum|\.)? |total )?(?:length|size|capacity|(?:number|count) of(?: \w+){1,2}),?(?: \(?in \w+\)?,?)? (?:of|in|at|pointed to by)(?: the)?(?: (?:array|buffer|string))? NAME(?!\w|'s)`,
  /** Of a pointer. */
  measuredBy: String.raw`\b(?:array|buffer|list|vector) of (?:at least |length |size )?NAME(?!\w| ?[-/])`,
  inBytes: /\bbytes\b/i,
  inBits: /\bbits?\b/i,
  atMost: /\b(max(imum)?|at most|up to)\b/i,
  several: /\b(array|buffer|list|vector|matrix)\b/i,
  output:
    /^(\[out\]|\(out\)|out(put)?\b|(on|upon) (return|output|success)|receives|returns|(a )?(return )?location|(a )?(place|pointer) to (store|receive))/i,
  inOut: /^(\[in, ?out\]|\[inout\]|\(inout\)|in\/out\b|(on|upon) (entry|input))/i,
  nullable: /\b(or|may be|can be|if|pass|use|optional\w*)\b[^.]{0,12}\bnull(ptr)?\b|\boptional\b|\(nullable\)/i,
  notNullable: /\b(not|never|cannot|non)\b[^.]{0,8}\bnull(ptr)?\b/i,
  /** It captures the function. */
  freedWith:
    /\b(?:freed?|released?|destroy(?:ed)?|deallocated?|disposed?)\b[^.]{0,40}?\b(?:with|using|by calling|by|via)\s+(?:a call to\s+)?(?:[@\\]\w+\s+|[`#])?(\w+)/i,
} as const;
