# The Penn Treebank, and its minimal dependency trees after Kulick, Bies and Mott (2012).
# docs/penn.md says what each direction keeps and loses.
name: penn
converter: penn
categories: learned
root_relation: ROOT
punctuation_tags: [",", ".", ":", "``", "''", -LRB-, -RRB-, HYPH, NFP]

tags:
  CC: [CONJP, CCONJ]
  CD: [QP, NUM]
  DT: [NP, DET]
  EX: [NP, PRON]
  FW: [NP, X]
  IN: [PP, ADP]
  JJ: [ADJP, ADJ]
  JJR: [ADJP, ADJ]
  JJS: [ADJP, ADJ]
  LS: [LST, X]
  MD: [VP, AUX]
  NN: [NP, NOUN]
  NNS: [NP, NOUN]
  NNP: [NP, PROPN]
  NNPS: [NP, PROPN]
  PDT: [NP, DET]
  POS: [NP, PART]
  PRP: [NP, PRON]
  PRP$: [NP, PRON]
  RB: [ADVP, ADV]
  RBR: [ADVP, ADV]
  RBS: [ADVP, ADV]
  RP: [PRT, ADP]
  SYM: [X, SYM]
  TO: [PP, PART]
  UH: [INTJ, INTJ]
  VB: [VP, VERB]
  VBD: [VP, VERB]
  VBG: [VP, VERB]
  VBN: [VP, VERB]
  VBP: [VP, VERB]
  VBZ: [VP, VERB]
  WDT: [WHNP, PRON]
  WP: [WHNP, PRON]
  WP$: [WHNP, PRON]
  WRB: [WHADVP, ADV]
  AFX: [ADJP, ADJ]
  HYPH: [X, PUNCT]
  NFP: [X, PUNCT]
  $: [NP, SYM]
  "#": [NP, SYM]
  ",": [X, PUNCT]
  ".": [X, PUNCT]
  ":": [X, PUNCT]
  "``": [X, PUNCT]
  "''": [X, PUNCT]
  -LRB-: [X, PUNCT]
  -RRB-: [X, PUNCT]
unknown_tag: FW

# Only a list of the labels: the treebank's own phrases give the order of attachment.
order:
  left: {1: [DEP, SBJ, OBJ, PRN, COORD_CONJ, APP]}
  right: {2: [SBJ, OBJ, PRN, COORD_CONJ, APP, DEP]}
  otherwise: {left: 1, right: 2}

# As EVALB's COLLINS.prm has it.
scoring:
  ignored_tags: [",", ":", "``", "''", "."]
  same_categories: {PRT: ADVP}
  apart: [NML, JJP]

penn:
  # A phrase's head is the first (or last) child that is in the earliest group to have one. Content words head.
  heads:
    S: [[first, VP], [first, -PRD], [first, S, SINV, SQ, SBARQ], [first, VBZ, VBD, VBP, VB, MD], [last, ADJP, UCP, FRAG, SBAR]]
    SINV: [[last, VP], [first, VBZ, VBD, VBP, VB, MD], [last, S, SINV]]
    SQ: [[first, VP], [first, VBZ, VBD, VBP, VB, MD], [first, SQ]]
    SBAR: [[first, S, SQ, SINV], [first, SBAR, SBARQ], [last, FRAG]]
    SBARQ: [[first, SQ, S, SINV], [first, SBARQ], [last, FRAG]]
    VP: [[first, VP], [first, VBZ, VBD, VBP, VB, VBN, VBG, MD, TO], [first, JJ, NN, NNS, NNP, POS, IN]]
    NP: &nominal
      - [last, NN, NNS, NNP, NNPS, NX]
      - [last, CD, QP, PRP]
      - [first, NP, WHNP]
      - [last, NML]
      - [last, JJ, JJR, JJS, ADJP, VBG, FW, WP, WDT, EX]
      - [last, DT, RB, RBR, RBS, WHADJP]
    NML: [[last, NN, NNS, NNP, NNPS, CD], [first, NML, NP], [last, QP, JJ]]
    NX: *nominal
    NAC: *nominal
    WHNP: *nominal
    ADJP: &adjectival [[last, JJ, JJR, JJS, VBN, VBG], [first, ADJP, JJP], [last, NN, NNS, NNP, CD, QP], [last, RB, RBR, RBS]]
    JJP: *adjectival
    WHADJP: *adjectival
    ADVP: &adverbial [[last, RB, RBR, RBS, WRB, JJ, JJR, JJS], [first, ADVP, WHADVP], [last, IN, RP, DT]]
    WHADVP: *adverbial
    PP: &prepositional [[last, IN, TO], [first, VBG, VBN, RP, FW, SYM, CC, RB, JJ], [first, PP]]
    WHPP: *prepositional
    QP: [[last, CD], [last, QP], [last, NN, NNS]]
    CONJP: [[last, IN, CC], [last, RB]]
    RRC: [[first, VP], [last, NP, ADJP, PP]]
    FRAG: [[first, VP, S], [first, NP, ADJP, SBAR], [last, PP, ADVP]]
  # A phrase with one of these function tags is no complement.
  adverbial_tags: [ADV, TMP, LOC, DIR, MNR, PRP, EXT, BNF, VOC, TPC]

  # The supertag of a word that heads a phrase, by that phrase.
  head_supertags:
    {NP: P_NP, NX: P_NP, NAC: P_NP, NML: P_PRENOM, JJP: P_PRENOM, ADJP: P_ADJP, WHADJP: P_ADJP, ADVP: P_ADVP,
     PP: P_PP, WHPP: P_WHPP, VP: P_VP, SQ: P_VP, SINV: P_VP, S: P_VP, QP: P_QP, WHNP: P_WHNP, WHADVP: P_WHADVP,
     INTJ: P_INTJ, PRT: P_PRT, LST: P_LST, CONJP: P_CC}
  # The supertag of any other word, by its tag. It is also the first guess where there are no supertags.
  tag_supertags:
    P_NP: [NN, NNS, NNP, NNPS, PRP, EX]
    P_ADJP: [JJ, JJR, JJS, AFX]
    P_ADVP: [RB, RBR, RBS]
    P_PP: [IN, TO]
    P_VP: [VB, VBD, VBG, VBN, VBP, VBZ, MD]
    P_QP: [CD]
    P_WHNP: [WDT, WP, WP$]
    P_WHADVP: [WRB]
    P_INTJ: [UH]
    P_PRT: [RP]
    P_LST: [LS]
    P_DET: [DT]
    P_COMMA: [","]
    P_PERIOD: ["."]
    P_CC: [CC]
    P_POS: [POS]
    P_PRP$: [PRP$]
    P_BACKDQUOTE: ["``"]
    P_DQUOTE: ["''"]
    P_COLON: [":"]
    P_DOLLAR: [$]
    P_LRB: [-LRB-]
    P_RB: [-RRB-]
    P_PDT: [PDT]
    P_SYM: [SYM, HYPH, NFP]
    P_FW: [FW]
    P_POUND: ["#"]

  words:
    auxiliaries: [be, am, is, are, was, were, been, being, "'s", "'re", "'m", have, has, had, having, "'ve", "'d",
                  do, does, did, get, gets, got, gotten, getting]
    negations: [not, "n't"]
    # They make a Chomsky-adjoined comparison: (ADJP (ADJP bigger) (PP than …)).
    comparisons: [than, as]
    # Participles and adjectives that the guidelines bracket as prepositions.
    prepositions: [according, including, following, regarding, concerning, excluding, compared, based, given,
                   depending, pending, barring, combined]
    # What stands bare before a preposition or a complementiser, as part of it.
    compounding: [such, because, instead, rather, due, prior, out, as, along, other, next, "off", up, so, in, order, even]
    # What makes one quantifier phrase with a number.
    approximators: [about, almost, around, nearly, over, under, roughly, approximately, some, only, just, least, than, to, as]

  # Where running text has no space, so that a parser trained on brackets can read it.
  spacing:
    none_before: [",", ".", ":", ;, "?", "!", ), "]", "}", "%", "''", ”, "n't", "'s", "'re", "'ve", "'ll", "'d", "'m", POS, HYPH]
    none_after: [(, "[", "{", $, "``", “, HYPH]
