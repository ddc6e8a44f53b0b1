package protocol

import (
	"strings"
	"testing"
)

func TestLongTextDecodesAsShortTextDoes(t *testing.T) {
	for _, times := range []int{1, longString} {
		var got struct{ Text, Null string }
		message := `{"Null":null,"Text":"` + strings.Repeat(`\\$a\"é\u00e9\ud83d\ude00\ud83dx`+"\xff"+`\r\n`, times) + `"}`
		if err := decode([]byte(message), &got); err != nil || got.Text != strings.Repeat("\\$a\"éé😀\ufffdx\ufffd\r\n", times) {
			t.Errorf("%d times: got %.60q, %v", times, got.Text, err)
		}
	}
}
