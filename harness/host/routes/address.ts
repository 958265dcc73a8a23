/** Text with the user name, password and query of each URL taken out: device clouds put their keys there. */
export function withoutSecrets(text: string): string {
  return text.replace(/\/\/[^\s/]*@/g, '//').replace(/(\/\/[^\s?]*)\?\S*/g, '$1');
}
