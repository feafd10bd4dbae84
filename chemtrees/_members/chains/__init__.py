"""Families that gain one equal section at each order, fused and cyclic chains among them."""
