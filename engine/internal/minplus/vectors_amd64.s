//go:build !purego

#include "textflag.h"

// Only registers from Z16 up are used, so no VZEROUPPER is owed.

#define INFINITY $0x2000000000000000

// func extendVectors(to, labels []graph.Cost, at []int32, matrix []graph.Cost)
TEXT ·extendVectors(SB), NOSPLIT, $0-96
	MOVQ to_base+0(FP), DI
	MOVQ to_len+8(FP), R8       // columns left
	MOVQ labels_base+24(FP), SI
	MOVQ at_base+48(FP), R9
	MOVQ at_len+56(FP), R10
	MOVQ matrix_base+72(FP), R11
	LEAQ (R8*8), R12            // bytes in a row
	MOVQ INFINITY, R13

columns:
	// Sixteen columns at a time; K1 and K2 mask those that exist.
	MOVQ         $16, AX
	CMPQ         R8, AX
	CMOVQLT      R8, AX
	MOVL         $0xffff, BX
	BZHIL        AX, BX, BX
	KMOVW        BX, K1
	KSHIFTRW     $8, K1, K2
	VPBROADCASTQ R13, Z16
	VMOVDQA64    Z16, Z17
	MOVQ         R11, DX
	XORL         CX, CX
	JMP          more

row:
	MOVLQSX      (R9)(CX*4), AX
	VPBROADCASTQ (SI)(AX*8), Z18
	VPADDQ.Z     (DX), Z18, K1, Z19
	VPADDQ.Z     64(DX), Z18, K2, Z20
	VPMINSQ      Z19, Z16, Z16
	VPMINSQ      Z20, Z17, Z17
	ADDQ         R12, DX
	INCQ         CX

more:
	CMPQ      CX, R10
	JLT       row
	VMOVDQU64 Z16, K1, (DI)
	VMOVDQU64 Z17, K2, 64(DI)
	ADDQ      $128, DI
	ADDQ      $128, R11
	SUBQ      $16, R8
	JGT       columns
	RET

// func prefetch(start unsafe.Pointer, size uintptr)
TEXT ·prefetch(SB), NOSPLIT, $0-16
	MOVQ start+0(FP), AX
	MOVQ size+8(FP), BX
	ADDQ AX, BX
	ANDQ $-64, AX

lines:
	// Four lines at a time, repeating the first in place of any past the end:
	// that costs less than a mispredicted exit.
	PREFETCHT0 (AX)
	LEAQ       64(AX), CX
	CMPQ       CX, BX
	CMOVQCC    AX, CX
	PREFETCHT0 (CX)
	LEAQ       128(AX), CX
	CMPQ       CX, BX
	CMOVQCC    AX, CX
	PREFETCHT0 (CX)
	LEAQ       192(AX), CX
	CMPQ       CX, BX
	CMOVQCC    AX, CX
	PREFETCHT0 (CX)
	ADDQ       $256, AX
	CMPQ       AX, BX
	JCS        lines
	RET
