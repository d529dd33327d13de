10 FOR n=1 TO 7
20 IF SQR (n*n)<>n THEN PRINT n;" is not its own root"
30 NEXT n
40 PRINT (-3)^2
