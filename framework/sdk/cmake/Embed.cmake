# Script: writes the bytes of INPUT to the source file OUTPUT as SYMBOL and SYMBOL_size.
file(READ ${INPUT} hex HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
file(WRITE ${OUTPUT}
     "#include <stddef.h>\n"
     "extern \"C\" const unsigned char ${SYMBOL}[] = {${bytes}0};\n"
     "extern \"C\" const size_t ${SYMBOL}_size = sizeof ${SYMBOL} - 1;\n")
