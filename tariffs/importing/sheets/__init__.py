"""Each market's tariffs as a spreadsheet that can be edited and imported again."""
