# Universal Dependencies, versions 1 and 2. docs/ud.md says what the phrase trees keep and lose.
name: ud
root_relation: root
tag_column: upos
crossing_arcs: true
other_relations: true
punctuation_tags: [PUNCT]

tags:
  ADJ: [ADJP, ADJ]
  ADP: [PP, ADP]
  ADV: [ADVP, ADV]
  AUX: [VP, AUX]
  CCONJ: [CONJP, CCONJ]
  DET: [DP, DET]
  INTJ: [INTJ, INTJ]
  NOUN: [NP, NOUN]
  NUM: [QP, NUM]
  PART: [PRT, PART]
  PRON: [NP, PRON]
  PROPN: [NP, PROPN]
  PUNCT: [FRAG, PUNCT]
  SCONJ: [CONJP, SCONJ]
  SYM: [NP, SYM]
  VERB: [VP, VERB]
  X: [NP, X]
unknown_tag: X
tag_aliases:
  CCONJ: [CONJ]

# UD lets any relation stand on either side. A subtype that is not listed takes its base's rank.
order:
  left:
    1: &word [compound, fixed, flat, goeswith, mwe, name, foreign, clf, "case:suff", "case:pref", "case:aspect"]
    3: [amod, det, nummod, nmod, acl, obj, dobj, iobj, xcomp]
    5: [advmod, neg, aux, auxpass, cop, dep]
    7: [case, conj, appos, list, obl, "nmod:tmod", orphan, remnant, reparandum]
    9: [nsubj, nsubjpass, csubj, csubjpass, expl, ccomp, advcl, discourse, dislocated, vocative]
    11: [mark, cc, parataxis, punct]
  right:
    2: *word
    4: [amod, det, nummod, nmod, acl, obj, dobj, iobj, xcomp, ccomp, obl, advcl, advmod, neg, aux, auxpass, cop, dep]
    6: [conj, cc, appos, list, orphan, remnant, reparandum]
    8: [case]
    10: [nsubj, nsubjpass, csubj, csubjpass, expl, discourse, dislocated, vocative]
    12: [mark, parataxis]
    14: [punct]
  otherwise: {left: 5, right: 4}
  # So that a final mark waits for the whole phrase, but a comma does not hold back what follows it.
  pulling: [2, 4, 6]

rules:
  - {relation: [nsubj, nsubjpass, csubj, csubjpass], category: S}
  - {relation: [mark], dependent: [SCONJ, ADP, CONJP], category: SBAR}
  - {relation: [cop, aux, auxpass], head: [S], category: S}
  - {relation: [cop, aux, auxpass], category: VP}
  - {relation: [case], dependent: [ADP, PP], category: PP}
  # A suffix heads its stem in Chinese GSD.
  - {relation: ["case:suff", det, amod, nummod, nmod], head: [PART, PRT], category: NP}
  - {relation: [det], head: [ADJ, ADJP, NUM, QP, DET, DP], category: NP}

bare:
  relations: [aux, auxpass, case, cc, clf, compound, cop, det, fixed, flat, foreign, goeswith, mark, mwe, name, neg,
              punct, "case:suff", "case:pref", "case:aspect"]
