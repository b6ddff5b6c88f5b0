// Messages as data.
export const study = `
-- The message that the text beside it words. NULL for a user's own text.
ALTER TABLE annotations ADD coded_json TEXT;
ALTER TABLE gaps ADD coded_json TEXT;
`;
