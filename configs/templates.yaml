# Sets of feature templates for the linear scorer. A template is one to four atoms.
#
# S0 to S3 are the stack's top items and N0 to N2 the next words. The atoms are:
#   S0.word, S0.tag                    the item's head word (also N0.word, N0.tag)
#   S0.left.word, S0.right2.tag, ...   its outermost (left, right) and second outermost (left2, right2) dependents
#   S0.left_relation, ...              those dependents' labels
#   S0.left_count, S0.right_set, ...   how many dependents it has on a side, and the set of their labels
#   S0.category                        its phrase category (also S0.left_category and S0.right_category, its children's)
#   distance                           between the heads of S0 and S1
# `model.phrase_features: false` drops every template with a category in it.

# Qiu et al. (2014), Table 4.
table4:
  # Single words
  - S0.word S0.tag
  - S0.word
  - S0.tag
  - S1.word S1.tag
  - S1.word
  - S1.tag
  - S2.word S2.tag
  - S2.word
  - S2.tag
  - S3.word S3.tag
  - S3.word
  - S3.tag
  - N0.word N0.tag
  - N0.word
  - N0.tag
  - N1.word N1.tag
  - N1.word
  - N1.tag
  - N2.word N2.tag
  - N2.word
  - N2.tag
  # Bigrams
  - S0.word S1.word
  - S0.word S1.tag
  - S0.tag S1.word
  - S0.tag S1.tag
  - S0.word N0.word
  - S0.word N0.tag
  - S0.tag N0.word
  - S0.tag N0.tag
  # Children
  - S0.left.word
  - S0.left.tag
  - S0.left.word S0.left.tag
  - S0.left_relation
  - S0.right.word
  - S0.right.tag
  - S0.right.word S0.right.tag
  - S0.right_relation
  - S1.left.word
  - S1.left.tag
  - S1.left.word S1.left.tag
  - S1.left_relation
  - S1.right.word
  - S1.right.tag
  - S1.right.word S1.right.tag
  - S1.right_relation
  # Distance
  - S0.word distance
  - S0.tag distance
  - S1.word distance
  - S1.tag distance
  # Phrase structure
  - S0.category
  - S1.category
  - S0.category S1.category
  - S0.word S1.category
  - S0.tag S1.category
  - S1.word S0.category
  - S1.tag S0.category
  # The paper leaves S0d and S1d undefined, and an item on the stack has no label yet.
  # We take the label of its outermost dependent on the side that faces the other item.
  - S0.word S1.right_relation S1.category
  - S1.word S0.left_relation S0.category
  # The paper's S0cS1cS0S1c. The joined phrase's category follows from these two and the move, which has its own weight.
  - S0.category S1.category S0.tag S1.tag

# What Zhang and Nivre (2011) have beyond those, moved from arc-eager's S0 and N0 to arc-standard's S1 and S0.
zhang_nivre:
  # Word pairs
  - S1.word S1.tag S0.word S0.tag
  - S1.word S1.tag S0.word
  - S1.word S0.word S0.tag
  - S1.word S1.tag S0.tag
  - S1.tag S0.word S0.tag
  # Three tags
  - S0.tag N0.tag N1.tag
  - S1.tag S0.tag N0.tag
  - S2.tag S1.tag S0.tag
  - S1.tag S0.tag S0.left.tag
  - S1.tag S0.tag S0.right.tag
  - S1.tag S0.tag S1.left.tag
  - S1.tag S0.tag S1.right.tag
  # Distance
  - S1.word S0.word distance
  - S1.tag S0.tag distance
  # Valency
  - S0.word S0.left_count
  - S0.tag S0.left_count
  - S0.word S0.right_count
  - S0.tag S0.right_count
  - S1.word S1.left_count
  - S1.tag S1.left_count
  - S1.word S1.right_count
  - S1.tag S1.right_count
  # Second-order dependents
  - S0.left2.word
  - S0.left2.tag
  - S0.left2_relation
  - S0.tag S0.left.tag S0.left2.tag
  - S0.right2.word
  - S0.right2.tag
  - S0.right2_relation
  - S0.tag S0.right.tag S0.right2.tag
  - S1.left2.word
  - S1.left2.tag
  - S1.left2_relation
  - S1.tag S1.left.tag S1.left2.tag
  - S1.right2.word
  - S1.right2.tag
  - S1.right2_relation
  - S1.tag S1.right.tag S1.right2.tag
  # Label sets
  - S0.word S0.left_set
  - S0.tag S0.left_set
  - S0.word S0.right_set
  - S0.tag S0.right_set
  - S1.word S1.left_set
  - S1.tag S1.left_set
  - S1.word S1.right_set
  - S1.tag S1.right_set
