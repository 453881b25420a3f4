"""Penn Treebank trees to minimal dependency trees and back, by rule (Kulick, Bies and Mott 2012)."""
