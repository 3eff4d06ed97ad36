//go:build !noasm

// The NEON kernels follow the amd64 ones, whose generator in _gen explains the methods.

#include "textflag.h"

// And and Or.

#define BITWISE_TAIL(bit, MOV, OP) \
	TBZ   $bit, R3, 5(PC) \
	MOV.P (1<<bit)(R1), R4 \
	MOV.P (1<<bit)(R2), R5 \
	OP    R5, R4 \
	MOV.P R4, (1<<bit)(R0)

// BITWISE combines R3 bytes at R1 and R2 into R0, with VOP for vectors and OP for what is left.
#define BITWISE(VOP, OP) \
	B      test64 \
loop64: \
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16] \
	VLD1.P 64(R2), [V4.B16, V5.B16, V6.B16, V7.B16] \
	VOP    V4.B16, V0.B16, V0.B16 \
	VOP    V5.B16, V1.B16, V1.B16 \
	VOP    V6.B16, V2.B16, V2.B16 \
	VOP    V7.B16, V3.B16, V3.B16 \
	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R0) \
test64: \
	SUBS   $64, R3 \
	BHS    loop64 \
	ADD    $64, R3 \
	B      test16 \
loop16: \
	VLD1.P 16(R1), [V0.B16] \
	VLD1.P 16(R2), [V4.B16] \
	VOP    V4.B16, V0.B16, V0.B16 \
	VST1.P [V0.B16], 16(R0) \
test16: \
	SUBS   $16, R3 \
	BHS    loop16 \
	BITWISE_TAIL(3, MOVD, OP) \
	BITWISE_TAIL(2, MOVWU, OP) \
	BITWISE_TAIL(1, MOVHU, OP) \
	BITWISE_TAIL(0, MOVBU, OP)

TEXT ·andNEON(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD a_base+24(FP), R1
	MOVD b_base+48(FP), R2
	MOVD dst_len+8(FP), R3
	BITWISE(VAND, AND)
	RET

TEXT ·orNEON(SB), NOSPLIT, $0-72
	MOVD dst_base+0(FP), R0
	MOVD a_base+24(FP), R1
	MOVD b_base+48(FP), R2
	MOVD dst_len+8(FP), R3
	BITWISE(VORR, ORR)
	RET

// Prefetch and Gather.

TEXT ·prefetchNEON(SB), NOSPLIT, $0-56
	MOVD base_base+0(FP), R1
	MOVD offsets_base+24(FP), R2
	MOVD offsets_len+32(FP), R3
	MOVD width+48(FP), R4
	CBZ  R3, done

row:
	MOVD.P 8(R2), R5
	ADD    R1, R5
	AND    $63, R5, R6
	ADD    R4, R6      // bytes from the start of the row's first line to the row's end

line:
	PRFM (R5), PLDL1KEEP
	ADD  $64, R5
	SUBS $64, R6
	BGT  line
	SUB  $1, R3
	CBNZ R3, row

done:
	RET

// NEXT_ROW points R6 at the next row, or gives up if that lies outside base.
#define NEXT_ROW \
	MOVD.P 8(R2), R6 \
	CMP    R5, R6 \
	BHI    done \
	ADD    R1, R6

#define GATHER(loop, MOV, via, size) \
loop: \
	NEXT_ROW \
	MOV   (R6), via \
	MOV.P via, size(R0) \
	SUB   $1, R3 \
	CBNZ  R3, loop \
	B     done

TEXT ·gatherNEON(SB), NOSPLIT, $0-81
	MOVD dst_base+0(FP), R0
	MOVD base_base+24(FP), R1
	MOVD offsets_base+48(FP), R2
	MOVD offsets_len+56(FP), R3
	MOVD width+72(FP), R4
	MOVD base_len+32(FP), R5
	SUB  R4, R5                  // the last offset at which a row fits
	CMP  $32, R4
	BHS  wide
	TBNZ $4, R4, width16
	TBNZ $3, R4, width8
	TBNZ $2, R4, width4
	TBNZ $1, R4, width2
	GATHER(width1, MOVBU, R7, 1)
	GATHER(width2, MOVHU, R7, 2)
	GATHER(width4, MOVWU, R7, 4)
	GATHER(width8, MOVD, R7, 8)
	GATHER(width16, FMOVQ, F0, 16)

wide:
	NEXT_ROW
	MOVD R4, R7

piece:
	VLD1.P 32(R6), [V0.B16, V1.B16]
	VST1.P [V0.B16, V1.B16], 32(R0)
	SUB    $32, R7
	CBNZ   R7, piece
	SUB    $1, R3
	CBNZ   R3, wide

done:
	CMP  $0, R3
	CSET EQ, R3
	MOVB R3, ret+80(FP)
	RET

// Counting in bit planes, which are V0 to V7.

// FULL_ADD adds a and b to sum and leaves the carries in a.
#define FULL_ADD(sum, a, b) \
	VEOR a.B16, b.B16, b.B16 \
	VBIT b.B16, sum.B16, a.B16 \
	VEOR b.B16, sum.B16, sum.B16

#define HALF_ADD(sum, a, carries) \
	VAND a.B16, sum.B16, carries.B16 \
	VEOR a.B16, sum.B16, sum.B16

// RIPPLE_UPPER adds V16 to the upper four planes.
#define RIPPLE_UPPER \
	HALF_ADD(V4, V16, V17) \
	HALF_ADD(V5, V17, V16) \
	HALF_ADD(V6, V16, V17) \
	VEOR V17.B16, V7.B16, V7.B16

// These read the row at R5, repeated if it is narrower than a vector, and move R5 on by R2.
#define ROW1(v)  VLD1R.P (R5)(R2), [v.B16]
#define ROW2(v)  VLD1R.P (R5)(R2), [v.H8]
#define ROW4(v)  VLD1R.P (R5)(R2), [v.S4]
#define ROW8(v)  VLD1R.P (R5)(R2), [v.D2]
#define ROW16(v) VLD1.P (R5)(R2), [v.B16]

// ADDn takes n rows into the lower planes and leaves the carries out of them in v.
#define ADD2(ROW, v)  ROW(v); ROW(V17); FULL_ADD(V0, v, V17)
#define ADD4(ROW, v)  ADD2(ROW, v); ADD2(ROW, V18); FULL_ADD(V1, v, V18)
#define ADD8(ROW, v)  ADD4(ROW, v); ADD4(ROW, V19); FULL_ADD(V2, v, V19)
#define ADD16(ROW, v) ADD8(ROW, v); ADD8(ROW, V20); FULL_ADD(V3, v, V20)

// TALLY sets the planes to the counts of the R3 rows that start at R1, R2 bytes apart. It spends R5 and R6.
#define TALLY(ROW) \
	VMOVI $0, V0.B16; VMOVI $0, V1.B16; VMOVI $0, V2.B16; VMOVI $0, V3.B16 \
	VMOVI $0, V4.B16; VMOVI $0, V5.B16; VMOVI $0, V6.B16; VMOVI $0, V7.B16 \
	MOVD R1, R5 \
	TBZ  $0, R3, two \
	ROW(V0) \
two: \
	TBZ  $1, R3, four \
	ADD2(ROW, V1) \
four: \
	TBZ  $2, R3, eight \
	ADD4(ROW, V2) \
eight: \
	TBZ  $3, R3, sixteens \
	ADD8(ROW, V3) \
sixteens: \
	LSR  $4, R3, R6 \
	CBZ  R6, tallied \
sixteen: \
	ADD16(ROW, V16) \
	RIPPLE_UPPER \
	SUB  $1, R6 \
	CBNZ R6, sixteen \
tallied:

// Turning eight rows into a byte a column.

#define COLUMN_MASKS \
	VMOVI $0x55, V29.B16 \
	VMOVI $0x33, V30.B16 \
	VMOVI $0x0f, V31.B16

// SWAP_BITS trades the bits of b that low selects for the bits of a that lie d places above them.
#define SWAP_BITS(a, b, low, d) \
	VUSHR $d, a.B16, V16.B16 \
	VSHL  $d, b.B16, V17.B16 \
	VBIT  low.B16, V16.B16, b.B16 \
	VBIF  low.B16, V17.B16, a.B16

#define ZIP(a, b, first, second) \
	VZIP1 b.B16, a.B16, first.B16 \
	VZIP2 b.B16, a.B16, second.B16

// INTERLEAVE leaves in V16 to V23 the first bytes of V0 to V7, then their second bytes, and so on.
#define INTERLEAVE \
	ZIP(V0, V4, V16, V17); ZIP(V1, V5, V18, V19); ZIP(V2, V6, V20, V21); ZIP(V3, V7, V22, V23) \
	ZIP(V16, V20, V0, V1); ZIP(V17, V21, V2, V3); ZIP(V18, V22, V4, V5); ZIP(V19, V23, V6, V7) \
	ZIP(V0, V4, V16, V17); ZIP(V1, V5, V18, V19); ZIP(V2, V6, V20, V21); ZIP(V3, V7, V22, V23)

// COLUMNS turns the rows V0 to V7 into 128 bytes in V16 to V23.
#define COLUMNS \
	SWAP_BITS(V0, V1, V29, 1); SWAP_BITS(V2, V3, V29, 1); SWAP_BITS(V4, V5, V29, 1); SWAP_BITS(V6, V7, V29, 1) \
	SWAP_BITS(V0, V2, V30, 2); SWAP_BITS(V1, V3, V30, 2); SWAP_BITS(V4, V6, V30, 2); SWAP_BITS(V5, V7, V30, 2) \
	SWAP_BITS(V0, V4, V31, 4); SWAP_BITS(V1, V5, V31, 4); SWAP_BITS(V2, V6, V31, 4); SWAP_BITS(V3, V7, V31, 4) \
	INTERLEAVE

// Count.

// COUNT8 adds the eight 16-bit sums in v to the counts at R0, and moves R0 on.
#define COUNT8(v) \
	VLD1    (R0), [V24.S4, V25.S4] \
	VUADDW  v.H4, V24.S4, V24.S4 \
	VUADDW2 v.H8, V25.S4, V25.S4 \
	VST1.P  [V24.S4, V25.S4], 32(R0)

#define WIDEN(v, first, second) \
	VUXTL  v.B8, first.H8 \
	VUXTL2 v.B16, second.H8

#define COUNT16(v) WIDEN(v, V0, V1); COUNT8(V0); COUNT8(V1)

// FOLD adds the bytes of a and b into 16-bit sums.
#define FOLD(a, b, first, second) \
	WIDEN(a, first, second) \
	VUADDW  b.B8, first.H8, first.H8 \
	VUADDW2 b.B16, second.H8, second.H8

TEXT ·countNEON(SB), NOSPLIT, $0-72
	MOVD counts_base+0(FP), R0
	MOVD rows_base+24(FP), R1
	MOVD width+48(FP), R4
	MOVD n+56(FP), R3
	MOVD $16, R2
	CMP  R2, R4
	CSEL HI, R4, R2, R2
	COLUMN_MASKS

vector:
	TALLY(ROW16)
	CMP  $16, R4
	BHS  expand
	MOVD rest+64(FP), R5
	VLD1 (R5), [V16.B16]
	HALF_ADD(V0, V16, V17)
	HALF_ADD(V1, V17, V16)
	HALF_ADD(V2, V16, V17)
	HALF_ADD(V3, V17, V16)
	RIPPLE_UPPER

expand:
	COLUMNS
	CMP  $16, R4
	BLO  narrow
	COUNT16(V16); COUNT16(V17); COUNT16(V18); COUNT16(V19)
	COUNT16(V20); COUNT16(V21); COUNT16(V22); COUNT16(V23)
	ADD  $16, R1
	SUB  $16, R4
	CBNZ R4, vector
	RET

	// The vector held several rows side by side: halve it until one is left.
narrow:
	FOLD(V16, V20, V0, V1); FOLD(V17, V21, V2, V3); FOLD(V18, V22, V4, V5); FOLD(V19, V23, V6, V7)
	TBNZ $3, R4, folded
	VADD V4.H8, V0.H8, V0.H8
	VADD V5.H8, V1.H8, V1.H8
	VADD V6.H8, V2.H8, V2.H8
	VADD V7.H8, V3.H8, V3.H8
	TBNZ $2, R4, folded
	VADD V2.H8, V0.H8, V0.H8
	VADD V3.H8, V1.H8, V1.H8
	TBNZ $1, R4, folded
	VADD V1.H8, V0.H8, V0.H8

folded:
	COUNT8(V0)
	TBNZ $0, R4, done
	COUNT8(V1)
	TBNZ $1, R4, done
	COUNT8(V2); COUNT8(V3)
	TBNZ $2, R4, done
	COUNT8(V4); COUNT8(V5); COUNT8(V6); COUNT8(V7)

done:
	RET

// AtLeast.

// REACHES sets each count in v to all ones if it is at least V31, and to zero otherwise.
#define REACHES(v) \
	VUMIN V31.S4, v.S4, v.S4 \
	VCMEQ V31.S4, v.S4, v.S4

// COMPARE8 leaves in V0 a 16-bit verdict on each of the counts in V0 and V1.
#define COMPARE8 REACHES(V0); REACHES(V1); VUZP1 V1.H8, V0.H8, V0.H8

// COMPARE16 leaves in v a byte for each of the next 16 counts: its bit of the mask, in that bit's place.
#define COMPARE16(v) \
	VLD1.P 64(R1), [V0.S4, V1.S4, V2.S4, V3.S4] \
	COMPARE8 \
	REACHES(V2); REACHES(V3); VUZP1 V3.H8, V2.H8, V2.H8 \
	VUZP1  V2.B16, V0.B16, v.B16 \
	VAND   V30.B16, v.B16, v.B16

TEXT ·atLeastNEON(SB), NOSPLIT, $0-57
	MOVD  mask_base+0(FP), R0
	MOVD  counts_base+24(FP), R1
	MOVD  counts_len+32(FP), R2
	MOVWU least+48(FP), R3
	VDUP  R3, V31.S4
	MOVD  $0x8040201008040201, R3
	VDUP  R3, V30.D2
	MOVD  ZR, R4                  // every word of the mask, ORed
	B     test

word:
	COMPARE16(V4); COMPARE16(V5); COMPARE16(V6); COMPARE16(V7)
	VADDP  V5.B16, V4.B16, V4.B16
	VADDP  V7.B16, V6.B16, V6.B16
	VADDP  V6.B16, V4.B16, V4.B16
	VADDP  V4.B16, V4.B16, V4.B16
	VMOV   V4.D[0], R3
	MOVD.P R3, 8(R0)
	ORR    R3, R4

test:
	SUBS $64, R2
	BHS  word
	ADD  $64, R2
	CBZ  R2, done
	MOVD ZR, (R0)

byte:
	VLD1.P 32(R1), [V0.S4, V1.S4]
	COMPARE8
	VUZP1  V0.B16, V0.B16, V0.B16
	VAND   V30.B16, V0.B16, V0.B16
	VADDV  V0.B8, V0
	VMOV   V0.B[0], R3
	MOVB.P R3, 1(R0)
	ORR    R3, R4
	SUB    $8, R2
	CBNZ   R2, byte

done:
	CMP  $0, R4
	CSET NE, R4
	MOVB R4, ret+56(FP)
	RET

// Screen. A count reaches least if adding 256-least to it carries out of the eighth bit.

// CARRY takes the carries in V16 through plane p, to which bit p of R6 is added.
#define CARRY(plane, p) \
	SBFX $p, R6, $1, R5 \
	VDUP R5, V17.B16 \
	VEOR plane.B16, V17.B16, V17.B16 \
	VBIF V17.B16, plane.B16, V16.B16

// SCREEN leaves in V16 the columns of TALLY's rows whose counts are at least R4.
#define SCREEN(ROW) \
	TALLY(ROW) \
	NEG   R4, R6 \
	VMOVI $0, V16.B16 \
	CARRY(V0, 0); CARRY(V1, 1); CARRY(V2, 2); CARRY(V3, 3) \
	CARRY(V4, 4); CARRY(V5, 5); CARRY(V6, 6); CARRY(V7, 7)

TEXT ·screenNEON(SB), NOSPLIT, $0-73
	MOVD  mask_base+0(FP), R0
	MOVD  rows_base+24(FP), R1
	MOVD  width+48(FP), R2
	MOVD  n+56(FP), R3
	MOVD  least+64(FP), R4
	MOVD  R2, R7
	VMOVI $0, V31.B16          // every vector of the mask, ORed

vector:
	SCREEN(ROW16)
	VST1.P [V16.B16], 16(R0)
	VORR   V16.B16, V31.B16, V31.B16
	ADD    $16, R1
	SUB    $16, R7
	CBNZ   R7, vector
	VMOV   V31.D[0], R0
	VMOV   V31.D[1], R1
	ORR    R1, R0
	CMP    $0, R0
	CSET   NE, R0
	MOVB   R0, ret+72(FP)
	RET

TEXT ·screen1NEON(SB), NOSPLIT, $0-48
	MOVD rows_base+0(FP), R1
	MOVD $1, R2
	MOVD n+24(FP), R3
	MOVD least+32(FP), R4
	SCREEN(ROW1)
	VMOV V16.B[0], R0
	MOVD R0, ret+40(FP)
	RET

TEXT ·screen2NEON(SB), NOSPLIT, $0-48
	MOVD rows_base+0(FP), R1
	MOVD $2, R2
	MOVD n+24(FP), R3
	MOVD least+32(FP), R4
	SCREEN(ROW2)
	VMOV V16.H[0], R0
	MOVD R0, ret+40(FP)
	RET

TEXT ·screen4NEON(SB), NOSPLIT, $0-48
	MOVD rows_base+0(FP), R1
	MOVD $4, R2
	MOVD n+24(FP), R3
	MOVD least+32(FP), R4
	SCREEN(ROW4)
	VMOV V16.S[0], R0
	MOVD R0, ret+40(FP)
	RET

TEXT ·screen8NEON(SB), NOSPLIT, $0-48
	MOVD rows_base+0(FP), R1
	MOVD $8, R2
	MOVD n+24(FP), R3
	MOVD least+32(FP), R4
	SCREEN(ROW8)
	VMOV V16.D[0], R0
	MOVD R0, ret+40(FP)
	RET

// Transpose.

// STORE128 writes V16 to V23 at R7, and moves R7 on.
#define STORE128 \
	VST1.P [V16.B16, V17.B16, V18.B16, V19.B16], 64(R7) \
	VST1.P [V20.B16, V21.B16, V22.B16, V23.B16], 64(R7)

// DEAL copies R6 words of size bytes from R8 to the rows of dst.
#define DEAL(loop, MOV, size) \
loop: \
	MOV.P size(R8), R5 \
	MOV   R5, (R0) \
	ADD   R1, R0 \
	SUB   $1, R6 \
	CBNZ  R6, loop \
	RET

// The frame holds the groups' bytes, 128 each, and then as much again for their interleaving.
TEXT ·transposeNEON(SB), 0, $2048-72
	MOVD dst_base+0(FP), R0
	MOVD dstStride+24(FP), R1
	MOVD src_base+32(FP), R5
	MOVD srcStride+56(FP), R2
	MOVD groups+64(FP), R3
	MOVD $bytes-2048(SP), R4
	MOVD $words-1024(SP), R8
	COLUMN_MASKS
	MOVD R4, R7
	MOVD R3, R6

group:
	ROW16(V0); ROW16(V1); ROW16(V2); ROW16(V3); ROW16(V4); ROW16(V5); ROW16(V6); ROW16(V7)
	COLUMNS
	STORE128
	SUB  $1, R6
	CBNZ R6, group

	// Rows of dst with nothing between them are written as vectors; others are put together first, then dealt out.
	CMP  R1, R3
	CSEL EQ, R0, R8, R7
	MOVD $128, R2
	MOVD $8, R6

vector:
	MOVD   R4, R5
	ROW16(V0)
	TBZ    $0, R3, two
	VST1.P [V0.B16], 16(R7)
	B      next

two:
	ROW16(V1)
	TBZ    $1, R3, four
	VST2.P [V0.B16, V1.B16], 32(R7)
	B      next

four:
	ROW16(V2); ROW16(V3)
	TBZ    $2, R3, eight
	VST4.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R7)
	B      next

eight:
	ROW16(V4); ROW16(V5); ROW16(V6); ROW16(V7)
	INTERLEAVE
	STORE128

next:
	ADD  $16, R4
	SUB  $1, R6
	CBNZ R6, vector
	CMP  R1, R3
	BNE  deal
	RET

deal:
	MOVD $128, R6
	TBNZ $3, R3, deal8
	TBNZ $2, R3, deal4
	TBNZ $1, R3, deal2
	DEAL(deal1, MOVBU, 1)
	DEAL(deal2, MOVHU, 2)
	DEAL(deal4, MOVWU, 4)
	DEAL(deal8, MOVD, 8)
