"""The table of indices, and the quantities of trees and matrices behind it."""
