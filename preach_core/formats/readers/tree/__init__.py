"""Drawn trees and outlines. `lines` finds how deep each line stands, `dialects` what it names, and `read` joins them."""
